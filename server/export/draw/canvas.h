// An SVG picture in the making. Coordinates are pixels from the top left corner.
#pragma once

#include <cstdint>
#include <span>
#include <string>
#include <string_view>
#include <vector>

#include "server/export/output.h"

namespace weft::draw {

// From Paul Tol's schemes, which stay distinct under the common kinds of colour blindness.
namespace colour {
inline constexpr std::string_view kInk = "#222222";
inline constexpr std::string_view kGrey = "#777777";
inline constexpr std::string_view kPale = "#cccccc";
inline constexpr std::string_view kWhite = "#ffffff";
inline constexpr std::string_view kCyan = "#88ccee";
inline constexpr std::string_view kBlue = "#3377bb";
inline constexpr std::string_view kIndigo = "#332288";
inline constexpr std::string_view kOrange = "#ee7733";
inline constexpr std::string_view kSand = "#ddcc77";
inline constexpr std::string_view kPurple = "#aa3377";
inline constexpr std::string_view kRed = "#cc3311";
}  // namespace colour

inline constexpr double kPageWidth = 1280;
inline constexpr double kMargin = 20;
inline constexpr double kPlotRight = kPageWidth - kMargin;

struct Point {
  double x = 0;
  double y = 0;
};

struct Box {
  double left = 0;
  double top = 0;
  double right = 0;
  double bottom = 0;

  double width() const { return right - left; }
  Point centre() const { return {(left + right) / 2, (top + bottom) / 2}; }
};

struct Pen {
  std::string_view colour = colour::kGrey;
  double width = 1;
  bool dashed = false;
};

struct Font {
  enum class Anchor : uint8_t { kStart, kMiddle, kEnd };
  double size = 11;
  Anchor anchor = Anchor::kStart;
  std::string_view colour = colour::kInk;
  bool bold = false;
};

struct LegendEntry {
  enum class Sample : uint8_t { kBox, kLine, kDashes };
  Sample sample;
  std::string_view colour;
  std::string_view meaning;
};

// Generous, since the reader's font is unknown.
double TextWidth(std::string_view text, double font_size);
// `text`, cut and ended with an ellipsis if it is wider than `width`.
std::string Shorten(std::string_view text, double font_size, double width);
// "1,234,567".
std::string WithCommas(uint64_t number);
// "1 read", "2 reads".
std::string Counted(uint64_t number, std::string_view noun);

// Puts `box` in the first lane that has room for it, or in a new one. `free_from` says for each
// lane where its room begins.
size_t TakeLane(std::vector<double>& free_from, const Box& box);

// Any text may be given to it, and stays text.
class Canvas {
 public:
  explicit Canvas(std::string_view title);

  // Takes the next `height` pixels of the page, and gives their top.
  double Take(double height);

  void Fill(const Box& box, std::string_view colour);
  // A box that points along its forward strand, with `label` in it if there is room.
  void Arrow(const Box& box, bool reverse, std::string_view colour, std::string_view label,
             std::string_view label_colour = colour::kInk);
  void Line(Point from, Point to, const Pen& pen);
  void Curve(Point from, Point pull_from, Point pull_to, Point to, const Pen& pen);
  // Rises from a baseline, higher the wider it is, but at most `room`.
  void Arch(double from_x, double to_x, double baseline, double room, const Pen& pen);
  static double ArchHeight(double width, double room);
  // `at.y` is the middle of the line.
  void Text(Point at, std::string_view text, const Font& font = {});

  // What is drawn between the two shows `tip` under the pointer. `kind` is the group's class.
  void BeginGroup(std::string_view kind, std::string_view tip);
  void EndGroup();

  // Each takes its own room.
  void Heading(std::string_view text);
  void Note(std::string_view text, std::string_view colour = colour::kGrey);
  void Legend(std::span<const LegendEntry> entries);

  void WriteTo(Output& output) const;

 private:
  std::string title_;
  std::string body_;
  double height_ = 0;
};

}  // namespace weft::draw
