offer_opening:
  name: Tilbud, indledning
  text: Tak for din interesse for fjernvarme. Her er prisen for at blive tilsluttet, og hvad varmen ventes at koste.
offer_withdrawal:
  name: Tilbud, fortrydelsesret
  text: |-
    Som forbruger kan du fortryde aftalen uden begrundelse i 14 dage. Fristen regnes fra den dag, aftalen blev indgået, eller fra den dag, du fik denne vejledning, hvis det var senere. Udløber den på en lørdag, søndag, helligdag, grundlovsdag, juleaftensdag eller nytårsaftensdag, har du til den følgende hverdag.
    Du fortryder ved at give os klar besked, fx med brev eller e-mail. Vores adresse står nederst på siden. Du kan bruge formularen herunder, men behøver det ikke. Det er nok, at beskeden er sendt inden fristens udløb.
    Fortryder du, betaler vi alt, hvad du har betalt, tilbage senest 14 dage efter, at vi har fået din besked. Det sker uden gebyr og på samme måde, som du betalte.
    Vi begynder kun arbejdet inden fristens udløb, hvis du udtrykkeligt beder om det. Fortryder du derefter, betaler du for den del af arbejdet, der er udført, i forhold til prisen i dette tilbud. Er arbejdet helt udført, kan du ikke længere fortryde.
