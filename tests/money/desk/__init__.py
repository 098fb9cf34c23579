"""The office's side of a story. Only this package calls the program, and only what the window calls."""

from tests.money.desk import arrears, billing, connections, estates, payments, register, safety

__all__ = ["arrears", "billing", "connections", "estates", "payments", "register", "safety"]
