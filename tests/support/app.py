"""Pages run without a browser."""

from xml.etree import ElementTree

import pandas as pd
from streamlit.testing.v1 import AppTest

from tests.support.server import ROOT


def open_page(name, state=None, **query):
    app = AppTest.from_file(str(ROOT / "app.py"), default_timeout=120)
    app.switch_page(f"pages/{name}.py")
    app.query_params.update({key: str(value) for key, value in query.items()})
    for key, value in (state or {}).items():
        app.session_state[key] = value
    return ran(app)


def ran(app_or_widget):
    app = app_or_widget.run()
    assert not app.exception, "\n".join([*app.exception[0].stack_trace, app.exception[0].message])
    return app


def words(app):
    """All of a page's text, as it reads."""
    kinds = ("title", "subheader", "markdown", "caption", "info", "warning", "error", "success")
    texts = [element.value for kind in kinds for element in getattr(app, kind)]
    texts += [f"{metric.label} {metric.value}" for metric in app.metric]
    return "\n".join(texts).replace("\\", "").replace("\u2060", "").replace("**", "")


def labelled(widgets, label):
    return next(widget for widget in widgets if widget.label == label)


def uploading(app, content, name="file.csv"):
    return ran(app.file_uploader[0].set_value([(name, content.encode(), "text/csv")]))


def carried(app):
    """What a visitor's session takes along to another page."""
    kept = ("draft", "briefing_risks", "editor_pass")
    return {key: app.session_state[key] for key in kept if key in app.session_state}


def tables(app):
    """A page's tables as they read: the plain ones, then the grids."""
    found = []
    for element in app.get("html"):
        rows = ElementTree.fromstring(element.proto.body.split("<style>")[0]).iter("tr")
        header, *body = ([cell.text or "" for cell in row] for row in rows)
        found.append(pd.DataFrame(body, columns=header))
    return found + [grid.value for grid in app.dataframe]
