#include <gmock/gmock.h>

#include <map>
#include <random>

#include "storage/build/name_table.h"
#include "storage/build/sorter.h"
#include "storage/encoding/bytes.h"
#include "storage/encoding/keys.h"
#include "storage/encoding/packed_bases.h"
#include "storage/model/attributes.h"
#include "storage/model/cigar.h"
#include "storage/model/dna.h"
#include "storage/model/path_names.h"
#include "storage/model/text.h"
#include "tests/support/test_graph.h"

namespace weft {
namespace {

TEST(Bytes, VarintsAreThoseOfProtobuf) {
  std::string bytes;
  PutVarint(150, bytes);
  PutSigned(-2, bytes);
  EXPECT_EQ(bytes, "\x96\x01\x03");
}

TEST(Bytes, ReadingPastTheEndFailsForGood) {
  ByteReader reader("\x05zz");
  EXPECT_EQ(reader.Section(), "");
  EXPECT_EQ(reader.Varint(), 0);
  EXPECT_FALSE(reader.ok());
}

TEST(PackedBases, TakeTwoBitsEach) { EXPECT_EQ(PackBases(std::string(4000, 'G')).size(), 1003); }

TEST(PackedBases, RestoreAnyBytes) {
  std::mt19937 random(1);
  for (const std::string_view alphabet : {"ACGT", "ACGTacgt", "ACGTNn", "ACGTRYKM*=.\xff\x01!"}) {
    for (const size_t size : {size_t{1}, size_t{3}, size_t{4}, size_t{1001}, kChunkSize}) {
      for (const size_t longest_run : {1, 300}) {
        std::string letters;
        while (letters.size() < size)
          letters.append(1 + random() % longest_run, alphabet[random() % alphabet.size()]);
        letters.resize(size);
        ASSERT_ASSIGN(const std::string unpacked, UnpackBases(PackBases(letters)));
        ASSERT_EQ(unpacked, letters);
      }
    }
  }
}

TEST(NameTable, AgreesWithAMap) {
  std::mt19937 random(2);
  const std::vector<std::string> prefixes = {"", "s", "utg", "0", "s0", "1/"};
  for (size_t round = 0; round < prefixes.size(); ++round) {
    NameTable table;
    std::map<std::string, SegmentId> expected;
    for (int i = 0; i < 1500; ++i) {
      std::string name = prefixes[i % 3 == 0 ? round : random() % prefixes.size()];
      name += std::to_string(uint64_t{random()} * 3).substr(0, 1 + random() % 11);
      if (random() % 8 == 0) name[random() % name.size()] = ":/\xb0"[random() % 3];
      const auto [entry, is_new] = expected.emplace(name, expected.size());
      ASSERT_EQ(table.Find(name), is_new ? NameTable::kAbsent : entry->second) << name;
      if (is_new) table.Add(name);
      ASSERT_EQ(table.Name(entry->second), name);
    }
    for (const auto& [name, id] : expected) ASSERT_EQ(table.Find(name), id) << name;
  }
}

TEST(Sorter, MergesRunsFromDisk) {
  const test::TempDir directory;
  Sorter sorter(directory.path(), 20'000);
  std::mt19937 random(3);
  std::map<std::string, std::string> expected;
  while (expected.size() < 5000) {
    const std::string key = std::string(random() % 20, '\xf0') + std::to_string(random());
    const std::string value(random() % 200, static_cast<char>(random()));
    if (expected.emplace(key, value).second) ASSERT_OK(sorter.Add(key, value));
  }
  std::vector<std::pair<const std::string, std::string>> drained;
  ASSERT_OK(sorter.Drain([&](std::string_view key, std::string_view value) {
    drained.emplace_back(key, value);
    return Status();
  }));
  EXPECT_TRUE(std::ranges::equal(drained, expected));
}

TEST(Cigar, MeasuresAndTurns) {
  const Cigar cigar = Cigar::Parse("2M1I9M3D3M").value();
  EXPECT_EQ(cigar.ReferenceLength(), 17);
  EXPECT_EQ(cigar.QueryLength(), 15);
  EXPECT_EQ(cigar.Reversed().ToString(), "3M3D9M1I2M");
  EXPECT_EQ(cigar.Swapped().ToString(), "2M1D9M3I3M");
  for (const char* bad : {"", "*", "M", "5", "5Q", "-5M", "99999999999999999999M"})
    EXPECT_FALSE(Cigar::Parse(bad)) << bad;
}

TEST(Dna, ComplementsIupacAndKeepsCase) { EXPECT_EQ(ReverseComplement("AcgTNRyKb"), "vMrYNAcgT"); }

TEST(Text, ExcerptsStayOnOneLineAndInUtf8) {
  EXPECT_EQ(Excerpt("a\tb\n\xff\xc3\xa9"), "a\\tb\\x0a\\xff\xc3\xa9");
  EXPECT_EQ(Excerpt("abcdef", 3), "abc...");
  EXPECT_FALSE(IsUtf8("\xed\xa0\x80"));
  EXPECT_FALSE(IsUtf8("\xc0\xaf"));
}

TEST(Tags, ComeBackAsWritten) {
  const std::string text = "\tLN:i:5\tLN:100\txx:Z:\t\tLB:z:a:b\t";
  Attributes attributes;
  ParseTagText(text, attributes);
  std::string written;
  std::vector<bool> valid;
  for (const v1::Attribute& attribute : attributes) {
    AppendTagText(attribute, written);
    valid.push_back(IsValidTag(attribute));
  }
  EXPECT_EQ(written, text);
  EXPECT_THAT(valid, testing::ElementsAre(true, false, false, false, false, false));
}

TEST(PathNames, ASuffixIsARangeOnlyIfItFits) {
  const auto read = [](const char* name) {
    v1::Path path;
    path.set_name(name);
    path.set_length(800);
    CompletePathNames(path);
    return std::pair(path.base_name(), path.start());
  };
  EXPECT_THAT(read("chr6:100-900"), testing::Pair("chr6", 100));
  EXPECT_THAT(read("chr6:101-900"), testing::Pair("chr6", 100));
  EXPECT_THAT(read("chr6:102-900"), testing::Pair("chr6:102-900", 0));
  EXPECT_THAT(read("chr6:0-799"), testing::Pair("chr6:0-799", 0));
}

}  // namespace
}  // namespace weft
