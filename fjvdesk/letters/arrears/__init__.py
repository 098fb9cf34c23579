"""Reminders, shut-off notices and deposits."""
