"""Offers, and the letters that follow an accepted one."""
