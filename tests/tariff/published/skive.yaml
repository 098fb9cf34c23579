utility: Skive Fjernvarme
valid: {from: 2026-01-01}
usage:
  - {id: heat, text: Varme, per: MWh, price_with_vat: 545}
motivation:
  neutral:
    supply_decimals: 1
    rows:  # only the middle row is published; its neighbours show that the look-up goes by tenths
      - {up_to: 67.9, low: 40.8, target: 40.8, high: 45.8}
      - {up_to: 68.0, low: 40.7, target: 40.7, high: 45.7}
      - {up_to: 68.1, low: 40.6, target: 40.6, high: 45.6}
  surcharge: {percent: 1, counted_from: target}
  deduction: {percent: 2}
  of: heat
