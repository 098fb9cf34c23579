utility: Et værk på eForsyning
valid: {from: 2026-01-01}
usage:
  - id: heat
    text: Varme
    per: MWh
    prices: [{to: 2026-03-31, price: 495.00}, {from: 2026-04-01, price: 782.40}]
