statement_intro:
  name: Årsopgørelse, tekst under beløbet
  text:
final_statement_intro:
  name: Flytteopgørelse, tekst under beløbet
  text:
statement_charges:
  name: Opgørelse, forklaring af bidragene
  text: >-
    De faste bidrag betaler for net og anlæg og følger de dage, du har været kunde. Forbrugsbidraget betaler for den
    varme, du har brugt. Gebyrer står på hver sin linje. Alle priser findes i vores takstblad.
