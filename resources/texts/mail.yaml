mail:
  name: Mail med et brev vedhæftet
  text: Har du spørgsmål, eller vil du hellere have brevene på papir, kan du svare på denne mail.
