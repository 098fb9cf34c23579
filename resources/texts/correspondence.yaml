welcome_closing:
  name: Velkomstbrev, afslutning
  text: >-
    Stemmer noget i brevet ikke, eller venter du et andet forbrug, så kontakt os. Husk at melde flytning til os, så vi
    kan aflæse måleren og gøre dit forbrug op.
welcome_acceptance:
  name: Velkomstbrev, accept af aftalen
  text: Du accepterer aftalen ved at aftage varme. Du skal ikke skrive under eller sende noget tilbage.
heat_costs:
  name: Varmeudgifter til ejendomsmægler
  text: >-
    Udgifterne er uden gebyrer og engangsbeløb. En ny beboers forbrug kan blive et andet. Varme, der er brugt, men endnu
    ikke opkrævet, afregnes på flytteopgørelsen. Giv os besked om overtagelsesdag, målerstand og købers navn.
use_information:
  name: Månedsbesked om forbrug
  text: >-
    En lav returtemperatur og en høj afkøling viser, at dit anlæg udnytter varmen godt. Kontakt os, hvis du vil have dine
    aflæsninger dag for dag. Du kan få gratis og uvildige råd om at spare på varmen på sparenergi.dk.
