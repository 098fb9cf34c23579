utility: Skårup Fjernvarme
valid: {from: 2026-01-01}
usage:
  - {id: heat, text: Varme, per: MWh, price: 500}  # invented, to give the example's energy charge of 7500
motivation:
  measure: cooling
  neutral: {rows: [{low: 25}]}
  surcharge: {percent: 1}
  of: heat
