"""Bringing meter readings in."""
