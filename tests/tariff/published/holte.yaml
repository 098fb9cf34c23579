utility: Holte Fjernvarme
valid: {from: 2026-01-01}
yearly:
  - {id: fixed, text: Fast bidrag, per: bbr_area, price: 35}
usage:
  - {id: heat, text: Varme, per: MWh, price: 383}
motivation:
  measure: cooling
  neutral: {rows: [{low: 35}]}
  surcharge: {price: 20}
