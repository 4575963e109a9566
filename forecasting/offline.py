"""The dashboard makes no network request, however it is started."""


def keep_offline() -> None:
    """Stop Streamlit asking the internet for this machine's addresses.

    It does so on a wildcard address and whenever another site's page tries to connect, and has
    no setting against it.
    """
    from streamlit import net_util

    for lookup in ("get_external_ip", "get_internal_ip"):
        setattr(net_util, lookup, lambda: None)
