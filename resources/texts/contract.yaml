offer_service:
  name: Aftale, ydelsen
  text: >-
    Vi leverer fjernvarme til opvarmning og varmt vand efter værkets vedtægter og almindelige og tekniske bestemmelser.
    Du sørger selv for husets varmeanlæg efter hovedhanerne.
offer_term:
  name: Aftale, løbetid
  text: Aftalen gælder fra din accept, til den opsiges. Den skal ikke fornys.
offer_termination:
  name: Aftale, opsigelse
  text: >-
    Du kan opsige skriftligt med det varsel, der står i værkets bestemmelser, medmindre ejendommen har
    forblivelsespligt. Ved salg eller flytning skal du give os besked.
contract_termination_cost:
  name: Aftale, hvad en opsigelse koster
  text: >-
    Det er ikke uden omkostninger at opsige: Ejeren betaler for at få ledningen afbrudt og en eventuel
    udtrædelsesgodtgørelse efter vedtægterne.
offer_prices:
  name: Aftale, prisændringer
  text: >-
    Varmen afregnes efter det takstblad, der til enhver tid gælder. Husstande får mindst en måneds varsel om en
    prisstigning og tre måneders varsel om en stor stigning. Andre får mindst to ugers varsel.
contract_quality:
  name: Aftale, leveringens kvalitet
  text: >-
    Vi leverer varme hele året med det tryk og den temperatur, der står i de tekniske bestemmelser. Vi kan afbryde for
    at reparere eller udvide nettet. Planlagte afbrydelser varsler vi, og fejl retter vi så hurtigt som muligt.
contract_maintenance:
  name: Aftale, vedligeholdelse uden gebyr
  text: >-
    Vi vedligeholder stikledningen, hovedhanerne og måleren uden ekstra gebyr. Service på husets eget anlæg er ikke med.
contract_compensation:
  name: Aftale, erstatning og tilbagebetaling
  text: >-
    Er en regning forkert, retter vi den og betaler tilbage, hvad du har betalt for meget. Kommer den for sent, betaler
    du hverken rente eller gebyr for forsinkelsen. Der er ingen fast godtgørelse ved svigt i leveringen; erstatning
    følger dansk rets almindelige regler.
contract_rights:
  name: Aftale, kundens rettigheder
  text: >-
    Du har ret til gratis regninger og forbrugsoplysninger, til at få dem elektronisk og til varsel, før vilkårene
    ændres. Klager du til os, behandler vi klagen hurtigt og svarer dig. Har du brug for aftalen i et andet format, fx
    med stor skrift, så sig til.
contract_information:
  name: Aftale, hvor oplysningerne findes
  text: >-
    Du kan altid få det gældende takstblad med alle gebyrer og værkets bestemmelser ved at kontakte os. Værkets
    kontaktoplysninger, dine priser, klagevejledningen og henvisningen til SparEnergi står også på årsopgørelsen.
