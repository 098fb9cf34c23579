utility: Fjernvarme Fyn
valid: {from: 2026-01-01}
yearly:
  - id: flow
    text: Effektbidrag
    per: flow_m3h
    floor: 0.5
    bands: [{up_to: 3, price: 6000}, {up_to: 8, price: 5250}, {up_to: 20, price: 4500}, {price: 3750}]
