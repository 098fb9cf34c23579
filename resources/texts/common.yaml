advice:
  name: Energirådgivning (opgørelser, aconto og tilbud)
  text: Du kan få gratis og uvildige råd om at spare på varmen hos Energistyrelsen på sparenergi.dk.
complaints:
  name: Klagevejledning (opgørelser, aconto og tilbud)
  text: >-
    Er du uenig, så kontakt os først. Bliver vi ikke enige, kan du som privat forbruger klage til Ankenævnet på
    Energiområdet på energianke.dk.
privacy:
  name: Personoplysninger
  text: >-
    Vi bruger dit navn, din adresse og dine målerdata til at levere og afregne varme og gemmer regnskabsbilag i fem år
    efter regnskabsårets udløb. Kontakt os, hvis du vil se eller rette dine oplysninger.
