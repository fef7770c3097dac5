"""Whole models: training, use, saving and studies."""
