"""The default model, as array operations on one series or on thousands."""

from newsforecast.demand.models.panel.fit import fit_panel
from newsforecast.demand.models.panel.fitted import PanelFit

__all__ = ["PanelFit", "fit_panel"]
