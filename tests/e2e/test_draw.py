"""Pictures, read back as XML."""

import xml.etree.ElementTree as ElementTree

import pytest

from harness import DATA, ROOT

SVG = "{http://www.w3.org/2000/svg}"


class Picture:
    def __init__(self, outcome):
        self.root = ElementTree.fromstring(outcome.data)
        self.texts = [text.text for text in self.root.iter(SVG + "text")]
        [legend] = self.groups("legend")
        self.meanings = {sample.get("stroke", sample.get("fill")): text.text
                         for sample, text in zip(legend[1::2], legend[2::2])}

    def groups(self, kind):
        return [group for group in self.root.iter(SVG + "g") if group.get("class") == kind]

    def tips(self, kind):
        return [group[0].text for group in self.groups(kind)]

    def spans(self, kind):
        """The left and right of each arrow, by the first word of its tip."""
        found = {}
        for group in self.groups(kind):
            xs = [float(point.split(",")[0]) for point in group[1].get("points").split()]
            found[group[0].text.split()[0].rstrip(":")] = min(xs), max(xs)
        return found

    def colour_at(self, row, x):
        """What is painted last at `x`, as its colour."""
        boxes = [box.get("fill") for box in row.iter(SVG + "rect")
                 if 0 <= x - float(box.get("x")) < float(box.get("width"))]
        return boxes[-1] if boxes else None


def gfa(lengths, walks):
    """A graph with every link that the walks need. A step in upper case is reversed."""
    def step(letter):
        return letter.lower() + ("\t-" if letter.isupper() else "\t+")
    links = {f"L\t{step(a)}\t{step(b)}\t0M\n" for walk in walks.values()
             for a, b in zip(walk, walk[1:])}
    return ("".join(f"S\t{name}\t{'A' * length}\n" for name, length in lengths.items())
            + "".join(sorted(links))
            + "".join("P\t%s\t%s\t*\n" % (name, ",".join(step(s).replace("\t", "") for s in walk))
                      for name, walk in walks.items()))


LOCUS = gfa(dict(a=100, b=1, c=1, d=100, e=100, x=50),
            dict(ref="abde", same="EDBA", snp="acde", inverted="abDe", repeat="abdddde", far="x"))


def test_rows_show_what_each_haplotype_does(any_weft):
    any_weft.load("g", LOCUS)
    picture = Picture(any_weft("draw", "g", "--region", "ref:1-301"))
    assert picture.texts[0] == "ref:1-301"
    assert picture.tips("haplotype") == ["2 × ref, same", "1 × snp", "1 × inverted", "1 × repeat"]
    middles = {name: sum(span) / 2 for name, span in picture.spans("segment").items()}
    colours = {meaning: colour for colour, meaning in reversed(picture.meanings.items())}
    shared, novel = colours["shared with the top row"], colours["not in the top row"]
    painted = [[picture.colour_at(row, middles[name]) for name in "abcd"]
               for row in picture.groups("haplotype")]
    assert painted[:2] == [[shared, shared, None, shared], [shared, None, novel, shared]]
    assert painted[2][3] == "#aa3377" and "inverted" in picture.texts
    assert painted[3][3] == colours["3 or more copies"] and "4×" in picture.texts


def test_the_ruler_follows_a_reference_that_is_filtered_away(weft):
    weft.load("g", LOCUS.replace("P\tref\t", "P\tref:1000-1301\t"))
    picture = Picture(weft("draw", "g", "--region", "ref:1001-1301", "--path", "snp"))
    assert picture.tips("haplotype") == ["0 × ref", "1 × snp"]
    [ruler] = picture.groups("ruler")
    ticks = {text.text: float(text.get("x")) for text in ruler.iter(SVG + "text")}
    left, right = picture.spans("segment")["d"]
    assert ticks["1,150"] == pytest.approx(left + (right - left) * 0.485, abs=1)


def test_an_inverted_repeat_does_not_turn_the_reference_round(weft):
    weft.load("g", gfa(dict.fromkeys("arbc", 50), dict(ref="arbRc")))
    picture = Picture(weft("draw", "g"))
    [row] = picture.groups("haplotype")
    spans = picture.spans("segment")
    assert sorted(spans, key=spans.get) == list("arbc")
    assert {picture.meanings[picture.colour_at(row, sum(spans[name]) / 2)] for name in "abc"} == {
        "shared with the top row"}


def test_separate_loci_get_a_panel_each(weft):
    weft.load("g", LOCUS)
    picture = Picture(weft("draw", "g"))
    assert {"Haplotypes along ref", "Haplotypes along far"} <= set(picture.texts)
    assert len(picture.groups("haplotype")) == 5


def test_a_plain_graph_runs_from_left_to_right(weft):
    weft.load("g", LOCUS)
    picture = Picture(weft("draw", "g", "--no-paths"))
    spans = picture.spans("segment")
    assert sorted(spans) == list("abcdex")
    assert all(spans[a][1] < spans[b][0] for a, b in ["ab", "ac", "bd", "cd", "de"])
    assert {"link back (repeat)", "link to the other strand"} <= set(picture.texts)


def test_a_long_plain_graph_goes_on_over_several_lines(weft):
    weft.load("g", "".join(f"S\t{n}\tAC\n" for n in range(100))
              + "".join(f"L\t{n}\t+\t{n + 1}\t+\t0M\n" for n in range(99)))
    picture = Picture(weft("draw", "g"))
    spans = picture.spans("segment")
    assert {str(n) for n in range(100)} <= set(picture.texts)
    assert max(right for _, right in spans.values()) < float(picture.root.get("width"))
    cuts = [n for n in range(99) if spans[str(n + 1)][0] < spans[str(n)][1]]
    assert cuts and sorted(picture.tips("loose-end")) == sorted(
        f"linked to {end}" for n in cuts for end in (n, n + 1))


@pytest.mark.parametrize("flags", [[], ["--no-paths"]])
def test_large_selections_are_binned(weft, flags):
    count = 6000
    weft.load("g", "".join(f"S\t{n}\tAC\nL\t{n}\t+\t{(n + 1) % count}\t+\t0M\n"
                           for n in range(count))
              + "P\tp\t%s\t*\nP\tq\t%s\t*\n" % tuple(
                  ",".join(f"{n}+" for n in range(end)) for end in (count, count // 2)))
    outcome = weft("draw", "g", *flags)
    assert len(outcome.data) < 10_000 and "link back (repeat)" in Picture(outcome).texts


def assembly():
    reads = "".join(
        f"<contig> {name} {number} 10 10\n<sequence>\nACGTACGTAC\n</sequence>\n</contig>\n"
        for number, name in enumerate(["fwd", "near", "far"]))
    return (reads + "<contig> ctg 3 100 100\n<layout>\n0(1,10)\n1(30,21)\n2(100,91)\n</layout>\n"
            "</contig>\n<relation> Mates 0\nopposite distance 0 0 (20,40)\n</relation>\n"
            "<constraint> 0 1 0 must\n<constraint> 0 2 0 must\n")


def test_a_pile_up_marks_violated_constraints(weft):
    weft.load("g", assembly())
    picture = Picture(weft("draw", "g", "--region", "ctg"))
    assert picture.tips("read") == ["fwd on ctg:1-10, + strand", "near on ctg:21-30, - strand",
                                    "far on ctg:91-100, - strand"]
    [violation] = picture.tips("violation")
    assert violation.startswith("fwd and far violate Mates (must)")
    fills = [read[1].get("fill") for read in picture.groups("read")]
    assert fills[0] == fills[2] != fills[1] and picture.meanings[fills[1]] == "reverse read"
    assert Picture(weft("draw", "g", "--region", "ctg:15-40")).tips("violation") == []
    assert Picture(weft("draw", "g")).tips("read") == picture.tips("read")


def test_many_reads_show_as_depth(weft):
    weft.load("g", "H\tVN:Z:2.0\nS\tc\t1000\t*\n" + "".join(
        f"F\tc\tr{n}+\t{n % 10 * 100}\t{n % 10 * 100 + 100}\t0\t100\t*\n" for n in range(4000))
        .replace("\t1000\t0", "\t1000$\t0"))
    picture = Picture(weft("draw", "g"))
    assert picture.groups("read") == [] and "400" in picture.texts
    assert any("4,000 reads" in text for text in picture.texts)


@pytest.mark.parametrize("flags", [[], ["--no-paths"]])
def test_names_stay_text(weft, flags):
    names = ["<b>&", "]]></svg><script>\"'", "é" * 300, "a\x01\ufffe"]
    weft.load("g", "".join(f"S\t{name}\tAC\nP\t{name}p\t{name}+\t*\n" for name in names))
    picture = Picture(weft("draw", "g", *flags))
    assert "<b>&" in picture.texts and {f"{name}: 2 bp" for name in names[:3]} < set(
        picture.tips("segment"))
    assert {element.tag.removeprefix(SVG) for element in picture.root.iter()} <= {
        "svg", "title", "g", "rect", "path", "polygon", "text"}


def test_read_names_stay_text(weft):
    weft.load("g", "H\tVN:Z:2.0\nS\t<c>\t9\t*\nF\t<c>\t<b>&+\t0\t8\t0\t8\t*\n")
    assert "<b>&" in Picture(weft("draw", "g")).texts


def test_dot_joins_the_right_ends_and_quotes_names(weft):
    weft.load("g", 'S\ta"\\\tACGT\nS\t<b>&\tACG\nL\ta"\\\t+\t<b>&\t-\t2M\nJ\t<b>&\t-\ta"\\\t+\t7\n')
    weft("draw", "g", "-o", "g.dot")
    text = (weft.cwd / "g.dot").read_text()
    assert text == weft("export", "g", "--format", "dot").out
    assert sorted(line.strip() for line in text.splitlines() if '"' in line) == sorted([
        r'"a\"\\" [label="a\"\\\n4 bp"];', r'"<b>&" [label="<b>&amp;\n3 bp"];',
        r'"a\"\\":e -> "<b>&":e [label="+/- overlap 2", style=solid];',
        r'"<b>&":w -> "a\"\\":w [label="-/+ gap 7", style=dashed];'])


@pytest.mark.parametrize("sample", ["gfa", "gfa2", "daf", "gaf", "fasta"])
def test_every_kind_of_graph_can_be_drawn(weft, sample):
    weft("import", "g", DATA / "matrix" / f"sample.{sample}")
    for flags in [], ["--no-paths"]:
        outcome = weft("draw", "g", *flags)
        picture = Picture(outcome)
        assert picture.groups("segment") or picture.groups("read")
        assert "nan" not in outcome.out


def test_the_manual_shows_the_current_picture(weft):
    weft("import", "g", DATA / "pangenome.gfa")
    assert weft("draw", "g").data == (ROOT / "docs/images/pangenome.svg").read_bytes(), (
        "draw tests/data/pangenome.gfa again")
