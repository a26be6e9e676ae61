"""What demand depends on besides the economy: the calendar, the weather, price and the planner's own."""

from newsforecast.demand.drivers.peaks import correct_peaks
from newsforecast.demand.drivers.prepare import Drivers, prepare_drivers

__all__ = ["Drivers", "correct_peaks", "prepare_drivers"]
