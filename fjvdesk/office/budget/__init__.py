"""Each customer's budget and planned rates, and forecasts. Nothing here issues a document."""
