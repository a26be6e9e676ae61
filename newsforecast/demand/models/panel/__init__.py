"""The default model, as array operations on one series or on thousands."""

from newsforecast.demand.models.panel.fit import PanelFit, fit_panel

__all__ = ["PanelFit", "fit_panel"]
