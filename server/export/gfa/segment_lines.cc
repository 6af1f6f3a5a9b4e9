#include <algorithm>
#include <optional>
#include <string_view>

#include "server/export/gfa/lines.h"
#include "storage/model/text.h"
#include "storage/read/segment_reader.h"

namespace weft::gfa {
namespace {

class SegmentWriter {
 public:
  explicit SegmentWriter(Document& document)
      : document_(document),
        job_(document.job()),
        verbatim_(document.dialect().verbatim),
        reader_(document.graph()) {}

  Status Write(SegmentId id) {
    WEFT_ASSIGN(const TileSegments* tile, document_.TileOf(id));
    const uint32_t index = id - tile->first_id();
    // Unless it is verbatim, a file must define what its other lines name.
    if (verbatim_ && tile->Has(index, kPlaceholder)) return {};
    const bool has_record = tile->Has(index, kRecordDetails);
    if (has_record) WEFT_TRY(reader_.Read(id, record_));
    WEFT_TRY(document_.Declare(tile->name(index)));
    job_.output.Write("S\t", document_.Spelled(tile->name(index)), '\t');
    const bool has_bases = tile->Has(index, kHasBases) && tile->length(index) > 0;
    if (has_bases) {
      WEFT_TRY(WriteBases(id, tile->length(index)));
    } else if (!(verbatim_ && has_record && FindHint(record_.hints(), kEmptySequenceHint))) {
      job_.output.Write('*');
    }
    if (has_record || !has_bases || tile->details(index).size() > 0) {
      WEFT_TRY(WriteTags(*tile, index, has_bases));
    }
    job_.written.set_segments(job_.written.segments() + 1);
    job_.written.set_bases(job_.written.bases() + tile->length(index));
    return document_.EndLine();
  }

 private:
  Status WriteBases(SegmentId id, uint64_t length) {
    return reader_.ForEachBaseChunk(id, {0, length}, [&](std::string_view bases) {
      if (verbatim_ || AreLegalBases(bases)) {
        job_.output.Write(bases);
        return job_.output.status();
      }
      for (const char base : bases) job_.output.Write(IsLegalBase(base) ? base : 'N');
      job_.losses.Add("bases that are not letters",
                      bases.size() - std::ranges::count_if(bases, IsLegalBase));
      return job_.output.status();
    });
  }

  Status WriteTags(const TileSegments& tile, uint32_t index, bool has_bases) {
    const bool has_record = tile.Has(index, kRecordDetails);
    std::string_view text;
    std::optional<std::string_view> stated_length;
    if (has_record) {
      const v1::Attribute* attribute = FindAttribute(record_.attributes(), "LN");
      if (attribute != nullptr && attribute->type() == "i") stated_length = attribute->value();
      job_.losses.Add("qualities", record_.qualities_size());
      job_.losses.Add("multi-alignment rows", record_.pads().empty() ? 0 : 1);
    } else {
      WEFT_ASSIGN(text, reader_.Details(tile.first_id() + index));
      stated_length = FindTagValue(text, "LN:i:");
    }
    TagWriter tags = document_.Tags('S');
    const uint64_t length = tile.length(index);
    const bool must_state = stated_length ? ParseUnsigned(*stated_length) != length : !has_bases;
    if (must_state && !verbatim_ && tile.Has(index, kHasLength)) {
      tags.Add(fmt::format("LN:i:{}", length));
    }
    if (has_record) {
      tags.Write(record_.attributes());
    } else {
      tags.WriteText(text);
    }
    return {};
  }

  Document& document_;
  const ExportJob& job_;
  bool verbatim_;
  SegmentReader reader_;
  v1::Segment record_;
};

}  // namespace

Status WriteSegments(Document& document) {
  SegmentWriter writer(document);
  return document.job().subgraph.ForEachSegment([&](SegmentId id) { return writer.Write(id); });
}

}  // namespace weft::gfa
