"""The price of a connection, from the offer to the final calculation."""
