#include <gmock/gmock.h>
#include <zlib.h>
#include <zstd.h>

#include <random>
#include <string>
#include <vector>

#include "importers/import.h"
#include "importers/io/decoded_source.h"
#include "importers/io/line_reader.h"
#include "tests/support/test_graph.h"

namespace weft::test {
namespace {

using namespace std::string_literals;
using testing::ElementsAre;
using testing::HasSubstr;

// With every optional part of a member's header.
std::string Gzip(std::string text, std::string extra = "XY\2\0ab"s) {
  z_stream stream{};
  EXPECT_EQ(deflateInit2(&stream, 6, Z_DEFLATED, 31, 8, Z_DEFAULT_STRATEGY), Z_OK);
  std::string name = "name";
  gz_header header{};
  header.extra = reinterpret_cast<Bytef*>(extra.data());
  header.extra_len = extra.size();
  header.name = header.comment = reinterpret_cast<Bytef*>(name.data());
  header.hcrc = 1;
  deflateSetHeader(&stream, &header);
  std::string bytes(deflateBound(&stream, text.size()), '\0');
  stream.next_in = reinterpret_cast<Bytef*>(text.data());
  stream.avail_in = text.size();
  stream.next_out = reinterpret_cast<Bytef*>(bytes.data());
  stream.avail_out = bytes.size();
  EXPECT_EQ(deflate(&stream, Z_FINISH), Z_STREAM_END);
  bytes.resize(stream.total_out);
  deflateEnd(&stream);
  return bytes;
}

std::string Zstd(const std::string& text) {
  std::string bytes(ZSTD_compressBound(text.size()), '\0');
  bytes.resize(ZSTD_compress(bytes.data(), bytes.size(), text.data(), text.size(), 1));
  return bytes;
}

std::string RandomText(size_t size, std::string_view alphabet, unsigned seed) {
  std::mt19937 random(seed);
  std::string text(size, '\0');
  for (char& c : text) c = alphabet[random() % alphabet.size()];
  return text;
}

Result<std::string> Decode(std::string_view bytes, size_t block_bytes, const Limits& limits = {}) {
  MemorySource file(bytes, block_bytes);
  Diagnostics diagnostics({.strict = true});
  diagnostics.BeginFile("file");
  DecodedSource content(file, diagnostics, limits);
  WEFT_TRY(content.Open().status());
  std::string text;
  while (true) {
    WEFT_ASSIGN(const std::string_view block, content.Next());
    if (block.empty()) break;
    text += block;
  }
  WEFT_TRY(content.Close());
  return text;
}

void ExpectDecoded(const std::string& bytes, const std::string& expected) {
  for (const size_t block_bytes : {1, 2, 3, 7, 4096, 1 << 20}) {
    if (bytes.size() / block_bytes > 2000) continue;
    ASSERT_ASSIGN(const std::string text, Decode(bytes, block_bytes));
    EXPECT_TRUE(text == expected) << "in blocks of " << block_bytes;
  }
}

std::string ErrorOf(const std::string& bytes) {
  return std::string(Decode(bytes, 5).status().message());
}

std::vector<std::string> NaiveLines(std::string_view text) {
  std::vector<std::string> lines(1);
  for (size_t i = 0; i < text.size(); ++i) {
    if (text.substr(i, 2) == "\r\n") continue;
    if (text[i] == '\r' || text[i] == '\n') {
      lines.emplace_back();
    } else {
      lines.back() += text[i];
    }
  }
  if (lines.back().empty()) lines.pop_back();
  return lines;
}

struct Reading {
  Reading(std::string_view text, size_t block_bytes) : source(text, block_bytes) {}

  MemorySource source;
  Diagnostics diagnostics{{}};
  Limits limits;
  LineReader lines{source, diagnostics, limits};
};

TEST(LineReader, SplitsAlikeInBlocksOfAnySize) {
  for (unsigned seed = 0; seed < 300; ++seed) {
    const std::string text = RandomText(seed % 40, "ab\r\n", seed);
    Reading reading(text, 1 + seed % 7);
    std::vector<std::string> lines;
    for (std::string_view line; *reading.lines.Next(line);) {
      lines.emplace_back(line);
      EXPECT_EQ(reading.diagnostics.here().line, lines.size());
    }
    EXPECT_EQ(lines, NaiveLines(text)) << "seed " << seed;
  }
}

TEST(LineReader, GivesOnlyLongLinesInParts) {
  constexpr size_t kWhole = 65536;
  const std::vector<std::string> expected = {std::string(kWhole, 'a'), std::string(3 * kWhole, 'b'),
                                             "", std::string(2 * kWhole, 'c')};
  const std::string text = expected[0] + "\r\n" + expected[1] + "\n\r" + expected[3];
  for (const size_t block_bytes : {size_t{1000}, kWhole, kWhole + 1, 2 * kWhole}) {
    Reading reading(text, block_bytes);
    std::vector<std::string> lines(1);
    for (LineReader::Part part; *reading.lines.NextPart(part);) {
      EXPECT_TRUE(part.last || !lines.back().empty() || part.text.size() > kWhole);
      EXPECT_LE(part.text.size(), 2 * kWhole);
      lines.back() += part.text;
      if (part.last) lines.emplace_back();
    }
    lines.pop_back();
    EXPECT_TRUE(lines == expected) << "in blocks of " << block_bytes;
  }
}

TEST(LineReader, RefusesALineAboveTheLimit) {
  for (const size_t block_bytes : {2, 100}) {
    Reading reading("12345\n123456\n", block_bytes);
    reading.limits.line_bytes.value = 5;
    std::string_view line;
    ASSERT_OK(reading.lines.Next(line).status());
    EXPECT_THAT(reading.lines.Next(line).status().message(), HasSubstr("--max-line-bytes"));
  }
}

TEST(DecodedSource, Decompresses) {
  for (const size_t size : {0, 10, 262'144, 700'000}) {
    const std::string text = RandomText(size, "ACGT\n", 1);
    ExpectDecoded(Gzip(text), text);
    ExpectDecoded(Zstd(text), text);
  }
  ExpectDecoded(Gzip("a") + Gzip("") + Gzip("b") + "\0\0\0"s, "ab");
  ExpectDecoded(Zstd("a") + Zstd("b"), "ab");
  ExpectDecoded("\x50\x2a\x4d\x18\1\0\0\0x"s + Zstd("after a skippable frame"),
                "after a skippable frame");
  ExpectDecoded(Gzip(Zstd("twice")), "twice");
}

TEST(DecodedSource, RefusesEveryTruncation) {
  const std::string text = RandomText(300, "ACGT\n", 2);
  for (const std::string& bytes : {Gzip(text), Zstd(text)}) {
    for (size_t size = 4; size < bytes.size(); ++size) {
      EXPECT_THAT(ErrorOf(bytes.substr(0, size)), HasSubstr("truncated")) << size;
    }
  }
}

TEST(DecodedSource, RefusesCorruption) {
  const std::string intact = Gzip(RandomText(300, "ACGT\n", 3));
  for (size_t from_end = 1; from_end < 80; ++from_end) {
    std::string bytes = intact;
    bytes[bytes.size() - from_end] ^= 1;
    EXPECT_THAT(ErrorOf(bytes), HasSubstr("file: the gzip stream is")) << from_end;
  }
  EXPECT_THAT(ErrorOf(intact + "S\t1\tA\n"), HasSubstr("other data follows"));
  EXPECT_THAT(ErrorOf(Zstd("a") + "S\t1\tA\n"), HasSubstr("corrupt"));
}

TEST(DecodedSource, MissesTheEndOfBgzf) {
  const std::string extra = "BC\2\0\0\0"s;
  ExpectDecoded(Gzip("text", extra) + Gzip("", extra), "text");
  EXPECT_THAT(ErrorOf(Gzip("text", extra)), HasSubstr("BGZF end block is missing"));
}

TEST(DecodedSource, StopsAtTheLimit) {
  Limits limits;
  limits.decompressed_bytes.value = 1000;
  ASSERT_OK(Decode(Gzip(std::string(1000, 'A')), 100, limits).status());
  EXPECT_THAT(Decode(Gzip(std::string(1001, 'A')), 100, limits).status().message(),
              HasSubstr("--max-decompressed-bytes"));
}

TEST(DecodedSource, RunsAheadOnlySoFarAndStopsWhenDropped) {
  const std::string text = RandomText(300'000, "ACGT\n", 4);
  const std::string member = Gzip(text);
  std::string bytes;
  for (int i = 0; i < 40; ++i) bytes += member;
  MemorySource file(bytes, 1000);
  {
    Diagnostics diagnostics({});
    const Limits limits;
    DecodedSource content(file, diagnostics, limits);
    ASSERT_OK(content.Open().status());
  }
  EXPECT_FALSE(file.Next()->empty());
  EXPECT_EQ(Decode(bytes, bytes.size())->size(), 40 * text.size());
}

TEST(DecodedSource, ConvertsUtf16) {
  const std::string expected = "# text \u00e9\u20ac\U0001F9EC\n";
  std::string little;
  std::string big;
  for (const char16_t unit : std::u16string(u"# text \u00e9\u20ac\U0001F9EC\n")) {
    little += {static_cast<char>(unit), static_cast<char>(unit >> 8)};
    big += {static_cast<char>(unit >> 8), static_cast<char>(unit)};
  }
  for (const std::string& bytes :
       {little, big, "\xff\xfe" + little, Gzip("\xfe\xff" + big), "\xef\xbb\xbf" + expected}) {
    ExpectDecoded(bytes, expected);
  }
  EXPECT_THAT(ErrorOf(little + "x"), HasSubstr("truncated"));
  EXPECT_THAT(ErrorOf(little + "\0\xdc"s), HasSubstr("surrogate"));
}

TEST(Import, NamesWhatItDoesNotRead) {
  const std::pair<std::string, std::string> cases[] = {
      {"", "test: the file is empty"},
      {Gzip(" \r\n"), "empty"},
      {"BZh91AY&SY", "bzip2"},
      {"\xfd"
       "7zXZ\0\0"s,
       "xz"},
      {"PK\3\4\0\0a.gfa\nS\t1\tA\n"s, "zip"},
      {"GBZ \1\0\0\0"s, "GBZ"},
      {Gzip("\2\2VG\x10"), "vg graph"},
      {"#FASTG:begin;\n>a:b;\nACGT\n", "FASTG"},
      {">EDGE_1_length_4_cov_2.0:EDGE_2_length_4_cov_1.0';\nACGT\n", "FASTG"},
      {Tabs("read|6|0|6|+|>1>2|9|0|6|6|6|60\n"), "graph alignment format"},
      {Tabs("##gff-version 3\nchr1|.|gene|1|9|.|+|.|ID=g\n"), "GFF3"},
      {"##fileformat=VCFv4.2\n", "VCF"},
      {"A note\nS is for segment\n", "cannot tell the format"},
  };
  for (const auto& [bytes, cause] : cases) {
    EXPECT_THAT(TestGraph::FromText(bytes).status().message(), HasSubstr(cause));
  }
}

TEST(Import, TakesFastaBesideARequestedFormatButNotInItsPlace) {
  const File fasta{"a.fa", ">a\nACGT\n"};
  ASSERT_ASSIGN(const TestGraph graph,
                TestGraph::Import({fasta, {"a.gfa", "S\ta\t*\n"}}, "format: 'rgfa'"));
  EXPECT_THAT(Lines(graph.Export("")->text), ElementsAre("S\ta\tACGT"));
  EXPECT_THAT(TestGraph::Import({fasta}, "format: 'gfa'").status().message(),
              HasSubstr("is FASTA"));
  EXPECT_THAT(TestGraph::Import({fasta}, "format: 'bed'").status().message(),
              HasSubstr("choose from"));
}

TEST(PreviewFile, FindsTheFormatUnderCompression) {
  const std::string bytes = Gzip(">a\nACGT\n");
  MemorySource source(bytes);
  EXPECT_EQ(PreviewFile(source)->format, "fasta");
}

}  // namespace
}  // namespace weft::test
