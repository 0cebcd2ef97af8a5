"""Timings against baselines measured in the same run: ``make benchmark``."""
