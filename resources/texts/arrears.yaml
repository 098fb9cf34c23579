reminder_intro:
  name: Rykker, indledning
  text: >-
    Vi har ikke modtaget betaling for det, der står herunder. Har du betalt inden for de seneste dage, kan du se bort
    fra dette brev.
arrears_help:
  name: Hvis kunden ikke kan betale (rykker, lukkevarsel og inkassovarsel)
  text: >-
    Kan du ikke betale det hele nu, eller mener du, at beløbet er forkert, så kontakt os inden fristen. Jo før vi
    hører fra dig, jo lettere er det at finde en løsning.
alternatives:
  name: Alternativer til lukning, ét pr. linje
  text: |-
    Betalingsordning: Du kan bede om at dele restancen op i afdrag.
    Sikkerhed: Du kan stille et depositum for den varme, du bruger fremover.
    Hjælp fra kommunen: Du kan spørge kommunen, om du kan få økonomisk hjælp eller varmetillæg.
    Gældsrådgivning: Du kan få gratis rådgivning om gæld. Se mulighederne på borger.dk.
    Lavere forbrug: Du kan få gratis råd om at spare på varmen på sparenergi.dk.
frost:
  name: Frostsikring (lukning og brev til ejeren)
  text: >-
    Uden varme kan rør og anlæg tage skade, især i frost. Ejeren bør få en installatør til at sikre anlægget. Vi
    påtager os ikke ansvar for skader, der skyldes, at anlægget ikke er sikret.
