account_statement:
  name: Kontoudtog
  text: >-
    Et minus foran saldoen betyder, at du har penge til gode. Kontoudtoget er ikke en regning. Har du betalt inden for
    de seneste dage, er beløbet måske ikke kommet med endnu.
