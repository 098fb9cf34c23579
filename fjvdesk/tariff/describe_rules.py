"""A sheet's area rule, motivation and terms as sentences for its customers."""

from decimal import Decimal

from fjvdesk.core import danish
from fjvdesk.core.danish import number
from fjvdesk.tariff import describe
from fjvdesk.tariff.area_rule import AreaRule, Weight
from fjvdesk.tariff.facts import HEATINGS, PLACES
from fjvdesk.tariff.motivation_rule import Motivation, Neutral, NeutralRow
from fjvdesk.tariff.sheet import Arrears, Sheet


def parts_of(sheet: Sheet, weight: Weight) -> str:
    """The building parts that a weight fits. Empty when it fits all."""
    phrases = []
    for chosen, names in ((weight.use, sheet.known_uses), (weight.place, PLACES), (weight.heating, HEATINGS)):
        if chosen:
            phrases.append(danish.listing([names[choice].lower() for choice in chosen], "eller"))
    for flag, words in ((weight.direct_access, "direkte adgang"), (weight.agreement, "skriftlig aftale")):
        if flag is not None:
            phrases.append(f"med {words}" if flag else f"uden {words}")
    return ", ".join(phrases).capitalize()


def area(sheet: Sheet, rule: AreaRule) -> list[str]:
    sentences = []
    for index, weight in enumerate(rule.weights):
        counts = f"tæller {number(weight.factor * 100)} %" if weight.factor else "tæller ikke med"
        banded = " og indgår i trinnene" if rule.bands and weight.banded and weight.factor else ""
        any_part = "Alt andet areal" if index else "Alt areal"
        sentences.append(f"{parts_of(sheet, weight) or any_part}: {counts}{banded}.")
    if len(sentences) > 2:
        sentences.insert(0, "For hver bygningsdel gælder den første af disse regler, der passer.")
    if rule.bands:
        steps = zip(describe.steps([band.up_to for band in rule.bands], "m²"), rule.bands, strict=True)
        listed = "; ".join(f"{step} tæller {number(band.factor * 100)} %" for step, band in steps)
        sentences.append(f"Trin{' pr. stikledning' if rule.bands_per_pipe else ''}: {listed}.")
    if capacity := rule.capacity:
        sentences.append(f"Andet end bolig regnes efter effektbehovet med {number(capacity.m2_per_kw)} m² pr. kW.")
        if (share := capacity.minor_share_percent) is not None:
            sentences.append(
                f"En anvendelse under {number(share)} % af BBR-arealet kan opgøres som resten af ejendommen."
            )
        sentences += [f"Vilkår for nedsat effekt: {condition}" for condition in capacity.reduction_conditions]
    return sentences


def supplies(neutral: Neutral) -> list[str]:
    """The supply temperatures that each row holds for. The last row also holds above its own."""
    points = [row.up_to for row in neutral.rows]
    if neutral.slide:
        return [f"{number(point or 0)} °C" for point in points]
    step = Decimal(1).scaleb(-neutral.supply_decimals)
    ranges = [f"til og med {number(points[0] or 0)} °C"]
    for before, point in zip(points, [*points[1:-1], None], strict=False):
        first = (before or 0) + step
        ranges.append(f"fra {number(first)} °C" if point is None else describe.zone(min(first, point), point))
    return ranges


def limits(rule: Motivation, row: NeutralRow) -> str:
    from_target = any(rate and rate.counted_from == "target" for rate in (rule.surcharge, rule.deduction))
    target = f" (mål {number(row.target)})" if from_target and row.target is not None else ""
    return describe.zone(row.low, row.high) + target


def motivation(sheet: Sheet, rule: Motivation) -> list[str]:
    measured = "returtemperatur" if rule.measure == "return" else "afkøling"
    rows = rule.neutral.rows
    zone = f"på {limits(rule, rows[0])}" if len(rows) == 1 else "efter tabellen"
    sentences = [f"{describe.conditions(sheet, rule.when)}."] if rule.when else []
    sentences.append(f"Den gennemsnitlige {measured} holdes op mod et neutralområde {zone}.")
    sides = ("over", "under") if rule.measure == "return" else ("under", "over")
    for name, rate, side in zip(("Tillæg", "Fradrag"), (rule.surcharge, rule.deduction), sides, strict=True):
        if rate:
            base = f" af {describe.names(sheet, rule.of)}" if rate.percent is not None else " uden moms"
            start = "målet" if rate.counted_from == "target" else "områdets grænse"
            cap = "" if rate.cap_percent is None else f", dog højst {number(rate.cap_percent)} %"
            sentences.append(f"{name} {side} området: {describe.rate(rule, rate)}{base}, regnet fra {start}{cap}.")
    if formula := rule.cooling_formula:
        sentences.append(f"Afkølingen er {formula.unit} × {number(formula.factor)} / m³.")
    if rule.neutral.slide:
        sentences.append("Mellem tabellens punkter glider grænserne jævnt.")
    if rule.degrees != "exact":
        sentences.append("Kun hele grader tæller." if rule.degrees == "whole" else "Graderne rundes til hele tal.")
    if rule.additional:
        sentences.append("Reglen gælder ved siden af de øvrige regler for temperatur.")
    if rule.whole_years_only:
        sentences.append("Reglen gælder kun for hele varmeår, altså ikke i året for en flytning eller tilslutning.")
    return sentences


def connection(sheet: Sheet) -> list[str]:
    terms = sheet.terms
    sentences = [f"Med i prisen: {included}" for included in terms.included] + list(terms.conditions)
    if terms.pay_before:
        what = describe.names(sheet, terms.prepaid) if 0 < len(terms.prepaid) < 3 else "Bidraget"
        work = "stikledningen lægges" if terms.pay_before == "pipe" else "måleren sættes op"
        sentences.append(f"{what} betales, før {work}.")
    if months := terms.meter_deadline_months:
        sentences.append(f"Måleren skal være sat op senest {danish.count(months, 'måned', 'måneder')} efter regningen.")
    if terms.board_accepts_outside_area:
        sentences.append("Tilslutning uden for forsyningsområdet kræver bestyrelsens accept.")
    return sentences


def payment(sheet: Sheet) -> list[str]:
    rates = sheet.instalments
    sentences = [f"Varmeåret begynder 1. {danish.MONTHS[sheet.year_starts - 1]}."]
    if rates.due:
        days = describe.due_days(rates)
        settled = f"sammen med {rates.statement_with}. rate" if rates.statement_with else "for sig"
        sentences.append(f"Aconto forfalder {days}. Årsopgørelsen afregnes {settled}.")
    else:
        sentences.append("Der betales hver måned efter det faktiske forbrug.")
    if rates.final_minimum:
        sentences.append(f"Ved flytning opkræves og udbetales beløb under {danish.kroner(rates.final_minimum)} ikke.")
    if rates.electronic_exempt:
        sentences.append("Får du dine regninger elektronisk, betaler du ikke gebyr for betaling uden Betalingsservice.")
    return sentences + _late_payment(sheet.arrears)


def _late_payment(arrears: Arrears) -> list[str]:
    sentences = []
    if interest := describe.interest(arrears):
        sentences.append(f"Ved for sen betaling er renten {interest}.")
    if arrears.plan_parts:
        sentences.append(f"En betalingsordning kan deles i højst {arrears.plan_parts} afdrag.")
    if arrears.deposit_months:
        sentences.append(f"Værket kan kræve sikkerhed for op til {number(arrears.deposit_months)} måneders forbrug.")
    if count := arrears.deposit_instalments:
        sentences.append(f"Værket kan kræve sikkerhed for op til {number(count)} {'rate' if count == 1 else 'rater'}.")
    if arrears.owner_pays != "nothing":
        what = "de faste bidrag" if arrears.owner_pays == "fixed" else "både faste bidrag og forbrug"
        sentences.append(f"Efter lukning hos en lejer betaler ejeren {what}.")
    return sentences


def indexes(sheet: Sheet) -> list[str]:
    texts = {charge.id: charge.text for charge in sheet.all_charges()}
    sentences = []
    for index in sheet.indexes:
        name = index.text
        if index.value is not None:
            name += f", indeks {number(index.value)},"
        regulated = dict.fromkeys(texts[charge_id] for charge_id in index.charges)
        sentences.append(f"{name} regulerer: {'; '.join(regulated)}.")
    return sentences
