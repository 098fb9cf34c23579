# What the demo's invented town is made of.
utility:
  name: Prøvekøbing Varmeværk A.m.b.A.
  address: Værkvej 1
  postcode: "9999"
  town: Prøvekøbing
  cvr: "12345674"
  phone: 98 00 00 00
  email: kontor@example.dk
  web: www.example.dk
  bank_account: 0000 0001234567
  fi_creditor: "81234567"
  bs_creditor: "01234567"
  bs_debtor_group: "00001"
ean: "2000000000015"  # from the range that is given to nobody
municipality: "Prøvekøbing Kommune\nRådhuspladsen 1\n9999 Prøvekøbing"
first_names: [Anne, Kirsten, Mette, Hanne, Helle, Susanne, Lene, Maria, Lone, Camilla, Pia, Louise, Bente, Åse, Lærke,
  Sofie, Ida, Freja, Inger, Jytte, Fatima, Łucja, Signe, Dorthe, Peter, Michael, Lars, Jens, Thomas, Henrik, Søren,
  Christian, Jan, Martin, Niels, Anders, Morten, Jesper, Jørgen, Mads, Ole, Rasmus, Bjørn, Kåre, Mehmet, Asger, Emil]
last_names: [Nielsen, Jensen, Hansen, Andersen, Pedersen, Christensen, Larsen, Sørensen, Rasmussen, Jørgensen, Petersen,
  Madsen, Kristensen, Olsen, Thomsen, Poulsen, Johansen, Møller, Mortensen, Knudsen, Østergaard, Kjær, Holm, Bæk,
  Vestergaard, Lund, Dahl, Nørgaard, Friis, Bach, Skov, Şahin, Nowak, Højbjerg, Ravn, Winther, Krogh, Ågård]
street_starts: [Havne, Mølle, Kirke, Skole, Bøge, Ege, Birke, Lærke, Strand, Eng, Skov, Kløver, Rosen, Æble, Øster,
  Vester, Nørre, Sønder, Å, Bakke, Hede, Fjord, Smede, Præste, Hyben, Solsorte, Linde, Pile, Mose, Kilde]
street_ends: [vej, gade, vænget, parken, toften, stien, bakken, lunden]
businesses:
  - {name: Bageri, use: shop, type: business}
  - {name: Auto ApS, use: workshop, type: business}
  - {name: "& Søn A/S", use: production, type: industry}
  - {name: Revision, use: office, type: business}
  - {name: Møbler, use: showroom, type: business}
  - {name: Transport A/S, use: storage, type: industry}
  - {name: Børnehus, use: institution, type: institution}
declaration:
  fuels: [{name: Træflis, percent: 62}, {name: Varmepumpe, percent: 24}, {name: Solvarme, percent: 9}, {name: Naturgas, percent: 5}]
  co2_g_per_kwh: 28
  ranking: green
  renewable_percent: 91
  taxes: Varmeprisen omfatter energi- og CO2-afgift af naturgas og el.
