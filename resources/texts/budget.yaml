instalment:
  name: Acontoregning
  text: >-
    Aconto er en forudbetaling. På årsopgørelsen regner vi dit faktiske forbrug og din afkøling ud og trækker de
    opkrævede rater fra. Ændrer dit forbrug sig meget, så kontakt os, og få raterne tilpasset.
monthly_use:
  name: Månedsregning efter forbrug
  text: >-
    Regningen er aconto. På årsopgørelsen gør vi hele årets forbrug og din afkøling op og trækker månedsregningerne fra.
control_table:
  name: Styringstabel
  text: >-
    Aflæs måleren sidst i hver måned, og skriv dine egne tal i tabellen. En kold måned giver et højere forbrug. Ligger
    du over tabellen flere måneder i træk, eller falder afkølingen, så få anlægget efterset, eller kontakt os.
