utility: Køge Fjernvarme
valid: {from: 2026-01-01}
facts:
  - {id: campaign, text: Tilsluttet i kampagnen}
yearly:
  - {id: subscription, text: Abonnement, price_with_vat: 1260}
  - {id: fixed, text: Effektbidrag, per: bbr_area, price_with_vat: 26.25}
  - {id: discount, text: Kampagnerabat, percent: -50, of: fixed, when: {campaign: true}, months_from_connection: 60}
usage:
  - {id: heat, text: Varme, per: MWh, price_with_vat: 623.44}
