#include "client/cli/command.h"

#include <fmt/format.h>

#include <algorithm>

#include "client/cli/bed.h"
#include "client/cli/invocation.h"
#include "storage/model/flag_text.h"
#include "storage/model/text.h"

namespace weft::cli {
namespace {

constexpr const char* kSelectionHeading = "Selection";

// Sets the string that `place` gives.
template <typename Place>
Setter Utf8Setter(Place place) {
  return [place](const std::string& value) {
    if (!IsUtf8(value))
      return Status::InvalidInput(fmt::format("\"{}\" is not UTF-8", Excerpt(value)));
    *place() = value;
    return Status();
  };
}

// An empty value, as from an unset shell variable, must not pass for "everything".
Target NotEmpty(Target target) {
  target.set = [set = std::move(target.set)](const std::string& value) {
    return value.empty() ? Status::InvalidInput("the value is empty") : set(value);
  };
  return target;
}

}  // namespace

Target::Target(std::string& text) : set(Utf8Setter([&text] { return &text; })) {}

Target::Target(Names& names) : set(Utf8Setter([&names] { return names.Add(); })), list(true) {}

Target::Target(std::vector<std::string>& texts)
    : set([&texts](const std::string& value) {
        texts.push_back(value);
        return Status();
      }),
      list(true) {}

Target::Target(Regions& regions)
    : set(Utf8Setter([&regions] { return regions.Add()->mutable_text(); })), list(true) {}

Target::Target(uint64_t& number) : Target(Number([&number](uint64_t value) { number = value; })) {}

Target::Target(std::optional<uint64_t>& number)
    : Target(Number([&number](uint64_t value) { number = value; })) {}

Target Target::Path(std::string& path) {
  return NotEmpty(Target([&path](const std::string& value) {
    path = value;
    return Status();
  }));
}

Target Target::CommaSeparated(Names& names) {
  const auto set = [add = NotEmpty(names).set](const std::string& value) {
    std::vector<std::string_view> parts;
    Split(value, ',', parts);
    for (const std::string_view part : parts) WEFT_TRY(add(std::string(part)));
    return Status();
  };
  return Target(set, /*is_list=*/true);
}

Target Target::Number(std::function<void(uint64_t)> set, uint64_t max) {
  return Target([set = std::move(set), max](const std::string& value) {
    WEFT_ASSIGN(const uint64_t number, ParseQuantity(value, max));
    set(number);
    return Status();
  });
}

Target Target::Choice(std::vector<std::string> choices, std::function<void(int)> set) {
  return Target([choices = std::move(choices), set = std::move(set)](const std::string& value) {
    const auto found = std::ranges::find(choices, value);
    if (found == choices.end()) {
      return Status::InvalidInput(
          fmt::format("\"{}\" is not one of {}", Excerpt(value), fmt::join(choices, ", ")));
    }
    set(static_cast<int>(found - choices.begin()));
    return Status();
  });
}

Parameter& Parameter::Optional() {
  required = false;
  return *this;
}

Parameter& Parameter::Required() {
  required = true;
  return *this;
}

Parameter& Parameter::Under(std::string title) {
  heading = std::move(title);
  return *this;
}

Parameter& Parameter::FromEnvironment() {
  from_environment = true;
  return *this;
}

Command::Command(std::string name, std::string summary, std::string example)
    : name_(std::move(name)), summary_(std::move(summary)), example_(std::move(example)) {}

Parameter& Command::Argument(std::string name, std::string help, Target target) {
  parameters_.push_back(
      {Parameter::Kind::kArgument, std::move(name), "", std::move(help), std::move(target)});
  return parameters_.back().Required();
}

Parameter& Command::Option(std::string name, std::string value_name, std::string help,
                           Target target) {
  parameters_.push_back({Parameter::Kind::kOption, std::move(name), std::move(value_name),
                         std::move(help), std::move(target)});
  return parameters_.back();
}

Parameter& Command::Flag(std::string name, std::string help, bool& given) {
  return Flag(std::move(name), std::move(help), [&given] { given = true; });
}

Parameter& Command::Flag(std::string name, std::string help, std::function<void()> on_given) {
  const Target target([on_given = std::move(on_given)](const std::string& /*value*/) {
    on_given();
    return Status();
  });
  parameters_.push_back({Parameter::Kind::kFlag, std::move(name), "", std::move(help), target});
  return parameters_.back();
}

void Command::Graph(std::string& graph) { Argument("GRAPH", "The graph's name", graph); }

void Command::RegionOptions(Regions& regions) {
  auto& beds = Keep<std::vector<std::string>>();
  auto& zero_based = Keep<bool>();
  Option("-r,--region", "REGION", "NAME or NAME:START-END, 1-based and inclusive", regions)
      .Under(kSelectionHeading);
  Option("--bed", "FILE", "Regions from a BED file", beds).Under(kSelectionHeading);
  Flag("--zero-based", "Read typed ranges as 0-based and half-open", zero_based)
      .Under(kSelectionHeading);
  Run([&regions, &beds, &zero_based](Invocation& /*invocation*/) {
    for (v1::Region& region : regions) region.set_zero_based(zero_based);
    for (const std::string& path : beds) WEFT_TRY(ReadBed(path, regions));
    return Status();
  });
}

void Command::SelectionOptions(v1::Selection& selection) {
  RegionOptions(*selection.mutable_regions());
  const auto add = [this](const char* name, const char* value, const char* help, Target target) {
    Option(name, value, help, NotEmpty(std::move(target))).Under(kSelectionHeading);
  };
  add("--segments", "A,B", "Segments by name",
      Target::CommaSeparated(*selection.mutable_segments()));
  add("--group", "NAME", "The members of a group", *selection.mutable_group());
  add("--fill", "BP", "Add other alleles up to this long (100,000 for regions, else 0)",
      Target::Number([&selection](uint64_t bases) { selection.set_fill(bases); }));
  add("--steps", "N", "Add this many layers of neighbours",
      Target::Number([&selection](uint64_t steps) { selection.set_steps(steps); }, UINT32_MAX));
  add("--context", "BP", "Add the segments that are less than this far away",
      Target::Number([&selection](uint64_t bases) { selection.set_context(bases); }));
  add("--sample", "NAME", "Report only this sample's paths", *selection.mutable_samples());
  add("--path", "NAME", "Report only this path", *selection.mutable_paths());
  Flag("--no-paths", "Report no paths", [&selection] {
    selection.set_no_paths(true);
  }).Under(kSelectionHeading);
}

void Command::FileOutput() {
  const Target target([set = Target::Path(output_path_).set](const std::string& path) {
    for (const char* compression : {".zst", ".bz2", ".xz", ".zip", ".lz4", ".bgz"}) {
      if (path.ends_with(compression))
        return Status::InvalidInput(fmt::format("only .gz is written, not {}", compression));
    }
    return set(path);
  });
  Option("-o,--output", "FILE", "Write here, whole or not at all; .gz gives BGZF", target);
}

void Command::TableOutput() {
  FileOutput();
  Flag("--json", "Write one JSON object a line", json_);
}

}  // namespace weft::cli
