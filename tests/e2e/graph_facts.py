"""What a stored graph says, in a form that is the same whichever way a format wrote it."""

from collections import defaultdict
from urllib.parse import unquote

from plain_gfa import runs_of

KINDS = ("SEGMENT", "EDGE", "GAP", "PATH", "PLACEMENT", "GROUP", "CONSTRAINT", "FEATURE", "MAP")
DOVETAIL = 1


def span(interval):
    return interval.begin, interval.end


def alignment_of(edge):
    """A gapless CIGAR says no more than the intervals do."""
    runs = runs_of(edge.alignment.cigar)
    return runs if len(runs) > 1 else ()


def edge_fact(edge):
    """The least of its four spellings: from either segment, on either strand."""
    ends = [(side.name, span(interval), side.reverse) for side, interval in
            ((edge.first, edge.first_interval), (edge.second, edge.second_interval))]
    runs = alignment_of(edge)
    swapped = tuple((n, {"I": "D", "D": "I"}.get(op, op)) for n, op in runs)
    spellings = [(ends, runs), (ends[::-1], swapped)]
    spellings += [([(*end[:2], not end[2]) for end in pair], ops[::-1]) for pair, ops in spellings]
    least_ends, least_runs = min(spellings)
    return (*least_ends, least_runs)


def gap_fact(gap):
    first, second = gap.first, gap.second
    ends = min((first.name, first.reverse, second.name, second.reverse),
               (second.name, not second.reverse, first.name, not first.reverse))
    return (*ends, gap.distance)


def record_facts(kind, record):
    if kind == "SEGMENT" and record.bases:
        yield "S", (record.name, record.bases)
        for quality in record.qualities:
            yield "Q", (record.name, quality.phred, tuple(quality.values))
    elif kind == "EDGE":
        letter = "L" if record.kind == DOVETAIL else "E"
        yield letter, edge_fact(record)
        yield letter, (edge_fact(record), tuple(record.alignment.trace))
    elif kind == "GAP":
        yield "G", gap_fact(record)
        yield "G", (gap_fact(record), record.variance)
    elif kind == "PLACEMENT":
        yield "R", (record.segment, span(record.interval), record.read, record.reverse)
    elif kind == "GROUP" and not record.has_path:
        yield "U", (unquote(record.name), sum(1 + member.following for member in record.members))
    elif kind == "CONSTRAINT":
        yield "C", (record.first, record.second)
    elif kind == "FEATURE":
        yield "F", (record.segment, span(record.interval), record.kind)
    elif kind == "MAP":
        yield "M", (record.length, tuple(record.sites))
    for attribute in record.attributes:
        if not attribute.derived:
            yield "T", (attribute.name, attribute.value)


def rows_of(wire, method, **request):
    return [row for response in wire.call(method, request) for row in response.rows]


def facts_of(wire, graph, segments=(), with_derived=False):
    """Sets of facts about a graph or some segments, by their letter in docs/formats/README.md."""
    facts, names = defaultdict(set), []
    for kind in KINDS:
        for row in rows_of(wire, "Get", graph=graph, kind=f"RECORD_KIND_{kind}",
                           with_sequence=kind == "SEGMENT", selection={"segments": segments}):
            record = getattr(row, kind.lower())
            if kind == "SEGMENT":
                names.append(record.name)
            if record.derived and kind == "PLACEMENT" and not with_derived:
                continue  # It restates a containment.
            for letter, fact in record_facts(kind, record):
                facts[letter].add(fact)
    for row in rows_of(wire, "Locate", graph=graph, segments=names):
        facts["P"].add((row.locus.name, span(row.locus.interval), row.segment, row.locus.reverse))
    return {letter: facts[letter] for letter in "SQLEGPRUCFMT" if facts[letter]}
