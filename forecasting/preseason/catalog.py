"""Every preseason model, by ID."""

from forecasting.errors import InputError
from forecasting.preseason.model import Model
from forecasting.preseason.survey_models import POOLED_MODELS, RECOMMENDED, VESSEL_MODELS

_LISTED: tuple[Model, ...] = (RECOMMENDED, *POOLED_MODELS, *VESSEL_MODELS)
MODELS = {model.id: model for model in _LISTED}


def find_model(model_id: str) -> Model:
    if model_id not in MODELS:
        raise InputError(
            f"There is no model '{model_id}'. "
            "Choose recommended, m1 to m18, m1a to m18a or m1v to m18v."
        )
    return MODELS[model_id]


def model_label(model_id: str) -> str:
    """A model's ID with its words."""
    return f"{model_id}: {find_model(model_id).name}"
