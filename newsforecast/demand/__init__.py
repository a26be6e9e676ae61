"""Monthly demand five years ahead: drivers, models, backtests and diagnostics."""
