"""The command layout, against a model that follows every base through nested layouts."""

import random
import re
from dataclasses import dataclass, field

import pytest

from harness import DATA


def reverse_complement(text):
    return text.translate(str.maketrans("ACGT", "TGCA"))[::-1]


@dataclass
class Contig:
    name: str
    bases: str
    row: str = ""  # Its consensus, with dashes.
    clip: range = None
    pieces: list = field(default_factory=list)


@dataclass
class Piece:
    contig: Contig
    column: int
    row: str  # On the host's strand.
    reverse: bool
    faces: dict  # From a base of the forward read to the host's base in its column.


def with_dashes(rng, bases):
    return "".join(base + "-" * rng.choice([0] * 6 + [1, 2]) for base in bases).rstrip("-")


def random_contig(rng, contigs, length, levels):
    contig = Contig(f"c{rng.getrandbits(32)}", "".join(rng.choices("ACGT", k=length)))
    contig.row = with_dashes(rng, contig.bases) if levels else contig.bases
    for _ in range(rng.randint(2, 4) if levels and length > 3 else 0):
        column = rng.randrange(len(contig.row) - 2)
        width = rng.randint(2, len(contig.row) - column)
        shape = [0 in (i, width - 1 - i) or rng.random() > 0.15 for i in range(width)]
        left, right = rng.choice([(0, 0), (3, 0), (2, 4)])
        read = random_contig(rng, contigs, left + sum(shape) + right, rng.randrange(levels))
        placed = range(left, left + sum(shape))
        read.clip = placed if left else None
        reverse = rng.random() < 0.5
        order = iter(placed[::-1] if reverse else placed)
        row, faces = "", {}
        for at, is_base in enumerate(shape, column):
            if not is_base:
                row += "-"
                continue
            base = next(order)
            row += reverse_complement(read.bases[base]) if reverse else read.bases[base]
            if contig.row[at] != "-":
                faces[base] = len(contig.row[:at].replace("-", ""))
        contig.pieces.append(Piece(read, column, row, reverse, faces))
    contigs.append(contig)
    return contig


def delta(row, first=0):
    indexes = [first + len(row[:at].replace("-", "")) + 1 for at, c in enumerate(row) if c == "-"]
    return f"<delta> {len(indexes)} {' '.join(map(str, indexes))} </delta>\n"


def as_gaf(contigs):
    ids = {contig.name: number for number, contig in enumerate(contigs)}
    objects = []
    for contig in contigs:
        text = (f"<contig> {contig.name} {ids[contig.name]} {len(contig.bases)} {len(contig.row)}\n"
                f"<sequence> {contig.bases} </sequence> <layout> {delta(contig.row)}")
        for piece in contig.pieces:
            ends = [piece.column + 1, piece.column + len(piece.row)][::-1 if piece.reverse else 1]
            text += f"{ids[piece.contig.name]}({ends[0]},{ends[1]})\n"
            text += delta(piece.row[::-1] if piece.reverse else piece.row,
                          piece.contig.clip.start if piece.contig.clip else 0)
        clip = f"<clip> {contig.clip.start + 1} {contig.clip.stop}" if contig.clip else ""
        objects.append(f"{text}</layout> {clip} </contig>\n")
    return objects


def flatten(contig, outer=None, flipped=False, depth=1):
    """Each piece with its depth, its strand, and the outermost base that each base faces."""
    for piece in contig.pieces:
        faces = piece.faces if outer is None else {
            base: outer[host] for base, host in piece.faces.items() if host in outer}
        yield piece.contig, depth, piece.reverse != flipped, faces
        yield from flatten(piece.contig, faces, piece.reverse != flipped, depth + 1)


def faces_of(listed):
    read = range(listed["read_start"], listed["read_end"])
    bases = iter(read[::-1] if listed["strand"] == "-" else read)
    faces, host = {}, listed["start"]
    for count, operation in re.findall(r"(\d+)(\D)", listed["cigar"]):
        for _ in range(int(count)):
            base = None if operation == "D" else next(bases)
            if operation == "M":
                faces[base] = host
            host += operation != "I"
    assert host == listed["end"] and next(bases, None) is None
    return faces


@pytest.fixture(scope="module")
def forest(module_weft):
    """Thirty assemblies, as imported and as rewritten in the other style, and regions of them."""
    rng = random.Random(1999)
    contigs = []
    roots = [random_contig(rng, contigs, rng.randint(20, 60), 3) for _ in range(30)]
    objects = as_gaf(contigs)
    rng.shuffle(objects)
    module_weft.load("deltas", "".join(objects), "--strict")
    dashed = module_weft("export", "deltas", "--padding", "dashes").out
    module_weft.load("dashes", dashed, "--strict")
    regions = []
    for root in roots:
        starts = [rng.randrange(len(root.bases)) for _ in range(4)]
        regions += [(root, 0, len(root.bases))]
        regions += [(root, start, rng.randint(start + 1, len(root.bases))) for start in starts]
    module_weft.write("regions.bed", "".join(
        f"{root.name}\t{start}\t{end}\t{label}\n"
        for label, (root, start, end) in enumerate(regions)))
    return regions


def answers(weft, regions, *arguments):
    rows = weft("layout", *arguments, "--bed", "regions.bed", "--json").objects
    return [(region, [row for row in rows if row["label"] == str(label)])
            for label, region in enumerate(regions)]


@pytest.mark.parametrize("graph", ["deltas", "dashes"])
def test_pieces_face_the_bases_that_the_model_says(module_weft, forest, graph):
    deepest = 0
    for (root, start, end), rows in answers(module_weft, forest, graph):
        assert [row["start"] for row in rows] == sorted(row["start"] for row in rows)
        assert all(row["start"] < end and row["end"] >= start for row in rows)
        listed = {row["read"]: row for row in rows}
        assert len(listed) == len(rows)
        for contig, depth, reverse, faces in flatten(root):
            due = bool(faces) and min(faces.values()) < end and max(faces.values()) >= start
            row = listed.pop(contig.name, None)
            assert row or not due
            if row:
                assert (row["depth"], row["strand"]) == (depth, "-" if reverse else "+")
                assert faces_of(row) == faces
                assert due or depth == 1 or not faces
                deepest = max(deepest, depth)
        assert not listed
    assert deepest == 3


@pytest.mark.parametrize("graph", ["deltas", "dashes"])
def test_direct_rows_are_those_of_the_source(module_weft, forest, graph):
    for (root, start, end), rows in answers(module_weft, forest, graph, "--alignment",
                                            "--max-depth", "1", "--width", "0"):
        columns = [at for at, letter in enumerate(root.row) if letter != "-"]
        first, last = columns[start], columns[end - 1] + 1
        assert rows[0]["row"] == root.row[first:last]
        sources = {piece.contig.name: (" " * piece.column + piece.row)[first:last]
                   for piece in root.pieces}
        assert len(rows) > 1 or not any(
            start <= host < end for piece in root.pieces for host in piece.faces.values())
        for row in rows[1:]:
            assert " " * row["column"] + row["row"] == sources[row["read"]]


def test_nested_rows_put_each_base_under_the_one_it_faces(module_weft, forest):
    for (root, start, end), rows in answers(module_weft, forest, "deltas", "--alignment",
                                            "--width", "7"):
        consensus = "".join(row["row"] for row in rows if row["depth"] == 0)
        assert consensus.replace("-", "") == root.bases[start:end]
        shown = {}
        for row in rows:
            for column, letter in enumerate(row["row"], row["column"]):
                if "-" not in (letter, consensus[column]):
                    host = start + len(consensus[:column].replace("-", ""))
                    shown.setdefault(row["read"], {})[host] = letter
        for contig, _, reverse, faces in flatten(root):
            bases = reverse_complement(contig.bases)[::-1] if reverse else contig.bases
            assert shown.get(contig.name, {}) == {
                host: bases[base] for base, host in faces.items() if start <= host < end}


def test_sample_through_its_scaffold(any_weft):
    any_weft("import", "asm", DATA / "matrix" / "sample.gaf")
    assert [row[1:6] + row[8:10] for row in any_weft("layout", "asm", "scaffold:13-60").rows] == [
        ["0", "21", "unitig", "1", "+", "21M", "scaffold"],
        ["5", "17", "clone2.f", "2", "+", "4M1I8M", "unitig"],
        ["11", "21", "clone1.r", "2", "-", "10M", "unitig"],
        ["24", "40", ".", "1", "+", ".", "scaffold"],
        ["54", "60", "loner", "1", "-", "6M", "scaffold"]]
    assert [row[3] for row in any_weft("layout", "asm", "scaffold:1-3", "--leaves").rows] == [
        "clone1.f"]
    assert [row[:3] for row in any_weft("layout", "asm", "unitig", "--alignment").rows] == [
        ["GATTACAGG-CTATTCGATGCA", "unitig", "+"],
        ["GATTACAGG-CTA         ", "clone1.f", "+"],
        ["     CAGGACTATTCGA    ", "clone2.f", "+"],
        ["            ATTCGATGCA", "clone1.r", "-"]]


def test_cigars_of_fragments_become_columns(weft):
    weft.load("g", "H\tVN:Z:2.0\nS\tu\t8\tACGTACGT\n"
                   "F\tu\tr1+\t0\t6\t0\t8\t2M2I4M\nF\tu\tr2-\t1\t8$\t3\t10\t1M1I2M1D3M\n")
    assert [row[:2] for row in weft("layout", "g", "u", "--alignment").rows] == [
        ["AC--GTACGT", "u"], ["????????  ", "r1"], [" ??-??-???", "r2"]]


def test_a_path_is_the_layout_of_its_steps(weft):
    weft.load("g", "S\ta\tACCTT\nS\tb\tTCAAGG\nS\tr\tCAA\nL\ta\t+\tb\t-\t4M\n"
                   "C\tb\t+\tr\t+\t1\t3M\nP\tp:100-107\ta+,b-\t*\n")
    assert [row[:6] for row in weft("layout", "g", "p:102-107", "--alignment").rows] == [
        ["CCTTGA", "p", "+", "101", "107", "0"], ["CCTT  ", "a", "+", "100", "105", "1"],
        ["CCTTGA", "b", "-", "101", "107", "1"], ["  TTG ", "r", "-", "103", "106", "2"]]


def test_long_layouts_come_in_order_and_once(weft):
    spans = [(1, 900_000), (65_536, 65_537), (65_537, 70_000), (400_000, 400_001), (5, 6)]
    weft.load("g", "<contig> c 0 900000 900000 <layout>"
                   + "".join(f" ({a},{b})" for a, b in spans) + " </layout></contig>")
    rows = weft("layout", "g", "c").rows
    assert [(int(row[1]) + 1, int(row[2])) for row in rows] == sorted(spans)


def test_a_position_without_an_alignment_makes_nested_ones_approximate(weft):
    weft.load("g", "<contig> in 0 10 10 <layout> (1,5) </layout></contig>\n"
                   "<contig> out 1 40 40 <layout> 0(40,21) </layout></contig>\n")
    inner = weft("layout", "g", "out:35-36", "--leaves", "--json").objects
    assert [(row["start"], row["end"], row["strand"], row["approximate"]) for row in inner] == [
        (30, 40, "-", True)]


def test_mistakes_are_not_answered_with_silence(weft):
    weft("import", "asm", DATA / "matrix" / "sample.gaf")
    assert "nothing is placed" in weft("layout", "asm", "loner").err
    assert "unitig" in weft("layout", "asm", "unitgi", code=1).err
    weft("layout", "asm", code=2)
