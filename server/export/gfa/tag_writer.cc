#include "server/export/gfa/tag_writer.h"

namespace weft::gfa {

void TagWriter::WriteText(std::string_view tags) {
  if (verbatim_) return job_.output.Write(tags);
  while (!tags.empty()) {
    if (!WriteField(TakeTabbedField(tags))) job_.losses.Add("attributes");
  }
}

void TagWriter::Write(const Attributes& attributes) {
  std::string text;
  for (const v1::Attribute& attribute : attributes) {
    text.clear();
    AppendTagText(attribute, text);
    if (verbatim_) {
      job_.output.Write(text);
    } else if (!WriteField(std::string_view(text).substr(1)) && !attribute.derived()) {
      job_.losses.Add("attributes");
    }
  }
}

bool TagWriter::Add(std::string_view field) {
  if (checker_.Check(field) != TagChecker::Verdict::kValid) return false;
  job_.output.Write('\t', field);
  return true;
}

bool TagWriter::WriteField(std::string_view field) {
  const bool omitted = field.size() > 2 && field[2] == ':' && field.substr(0, 2) == omitted_;
  return field.empty() || omitted || Add(field);
}

}  // namespace weft::gfa
