utility: Havndal Fjernvarme
valid: {from: 2026-01-01}
yearly:
  - {id: subscription, text: Abonnement, price: 1700}
  - {id: meter_rent, text: Målerleje, per: meter, price: 300}
  - id: fixed
    text: Fast bidrag
    per: bbr_area
    bands: [{up_to: 150, price: 16.40}, {price: 8.20}]
usage:
  - {id: heat, text: Varme, per: MWh, price: 463.50, printed_with_vat: 579.38}
