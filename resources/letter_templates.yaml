Almindeligt brev:
  title: ""
  text: |
    Kære {navn}

    Med venlig hilsen
    {værk}
Planlagt arbejde:
  title: Vi lukker for varmen {?Dag}
  text: |
    Kære {navn}

    Vi arbejder på fjernvarmenettet og må derfor lukke for varmen og det varme vand på {adresse}.

    - Dag: {?Dag}
    - Tidsrum: {?Tidsrum}
    - Årsag: {?Årsag}

    Hold vinduer og døre lukket imens, så holder boligen på varmen. Du skal ikke være hjemme, og varmen kommer af sig selv igen. Gør den ikke det, så ring til os på {værkets telefon}.

    Vi beklager ulejligheden.

    Med venlig hilsen
    {værk}
Råd om bedre afkøling:
  title: Dit varmeanlæg kan udnytte varmen bedre
  text: |
    Kære {navn}

    Måleren på {adresse} viser, at fjernvarmevandet i gennemsnit bliver afkølet {afkøling} i dit anlæg. Jo mere vandet afkøles, jo bedre udnytter du varmen. {afkølingens pris}

    # Det kan du selv gøre
    - Brug alle radiatorer i rummet, og stil dem ens.
    - Mærk på radiatoren. Den skal være varm foroven og kølig forneden.
    - Lad ikke møbler eller gardiner dække radiatorer og termostater.
    - Stil det varme vand på 50-55 °C.
    - Er returrøret ved måleren varmt, selv om du ikke bruger varme, kan en ventil hænge. Få en vvs-installatør til at se på det.

    Ring til os på {værkets telefon}, hvis du vil have hjælp til at finde årsagen.

    Med venlig hilsen
    {værk}
