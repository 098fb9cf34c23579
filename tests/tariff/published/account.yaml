utility: Et værk på eForsyning
valid: {from: 2026-01-01}
yearly:
  - {id: fixed, text: Fast bidrag, per: heated_m3, price: 13.14}
usage:
  - {id: heat, text: Varme, per: MWh, price: 433.80}
