utility: Et værk på eForsyning
valid: {from: 2026-01-01}
usage:
  - {id: heat, text: Varme, per: GJ, price: 124.00}
