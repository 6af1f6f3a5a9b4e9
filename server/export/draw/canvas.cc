#include "server/export/draw/canvas.h"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>

#include "storage/model/text.h"

namespace weft::draw {
namespace {

constexpr double kLetterWidth = 0.64;  // In font sizes.

bool StartsLetter(char byte) { return (static_cast<unsigned char>(byte) & 0xc0) != 0x80; }

// XML has no way to write control characters, U+FFFE or U+FFFF.
std::string EscapeXml(std::string_view text) {
  const std::string valid = IsUtf8(text) ? std::string(text) : Excerpt(text, text.size());
  std::string escaped;
  for (std::string_view rest = valid; !rest.empty(); rest.remove_prefix(1)) {
    const char byte = rest.front();
    if (rest.starts_with("\uFFFE") || rest.starts_with("\uFFFF")) {
      escaped += "\uFFFD";
      rest.remove_prefix(2);
    } else if (byte == '<' || byte == '>' || byte == '&') {
      escaped += byte == '<' ? "&lt;" : byte == '>' ? "&gt;" : "&amp;";
    } else {
      escaped += static_cast<unsigned char>(byte) < ' ' ? ' ' : byte;
    }
  }
  return escaped;
}

std::string StrokeOf(const Pen& pen) {
  return fmt::format(R"(fill="none" stroke="{}" stroke-width="{}"{})", pen.colour, pen.width,
                     pen.dashed ? R"( stroke-dasharray="4 3")" : "");
}

std::string Coordinates(Point point) { return fmt::format("{:.1f},{:.1f}", point.x, point.y); }

}  // namespace

double TextWidth(std::string_view text, double font_size) {
  return static_cast<double>(std::ranges::count_if(text, StartsLetter)) * kLetterWidth * font_size;
}

std::string Shorten(std::string_view text, double font_size, double width) {
  if (TextWidth(text, font_size) <= width) return std::string(text);
  auto room = static_cast<int64_t>(width / (kLetterWidth * font_size)) - 1;
  size_t end = 0;
  while (end < text.size() && (!StartsLetter(text[end]) || room-- > 0)) ++end;
  return std::string(text.substr(0, end)) + "…";
}

std::string WithCommas(uint64_t number) {
  std::string digits = std::to_string(number);
  for (size_t at = digits.size(); at > 3; at -= 3) digits.insert(at - 3, 1, ',');
  return digits;
}

std::string Counted(uint64_t number, std::string_view noun) {
  return fmt::format("{} {}{}", WithCommas(number), noun, number == 1 ? "" : "s");
}

size_t TakeLane(std::vector<double>& free_from, const Box& box) {
  constexpr double kSpace = 2;
  auto lane = std::ranges::find_if(free_from, [&](double x) { return x <= box.left; });
  if (lane == free_from.end()) lane = free_from.emplace(lane);
  *lane = box.right + kSpace;
  return lane - free_from.begin();
}

Canvas::Canvas(std::string_view title) : title_(Shorten(title, 16, kPlotRight - kMargin)) {
  Text({kMargin, Take(36) + 24}, title_, {.size = 16, .bold = true});
}

double Canvas::Take(double height) {
  height_ += height;
  return height_ - height;
}

void Canvas::Fill(const Box& box, std::string_view colour) {
  body_ += fmt::format(R"(<rect x="{:.1f}" y="{:.1f}" width="{:.1f}" height="{:.1f}" fill="{}"/>)"
                       "\n",
                       box.left, box.top, box.width(), box.bottom - box.top, colour);
}

void Canvas::Arrow(const Box& box, bool reverse, std::string_view colour, std::string_view label,
                   std::string_view label_colour) {
  const double height = box.bottom - box.top;
  const double head = std::min(box.width() / 3, height / 3);
  const double tail = reverse ? box.right : box.left;
  const double tip = reverse ? box.left : box.right;
  const double neck = reverse ? tip + head : tip - head;
  body_ += fmt::format("<polygon points=\"{} {} {} {} {}\" fill=\"{}\"/>\n",
                       Coordinates({tail, box.top}), Coordinates({neck, box.top}),
                       Coordinates({tip, box.centre().y}), Coordinates({neck, box.bottom}),
                       Coordinates({tail, box.bottom}), colour);
  constexpr double kLabelSize = 10;
  if (!label.empty() && height > kLabelSize && TextWidth(label, kLabelSize) <= box.width() - 2)
    Text(box.centre(), label, {kLabelSize, Font::Anchor::kMiddle, label_colour});
}

void Canvas::Line(Point from, Point to, const Pen& pen) {
  body_ +=
      fmt::format("<path d=\"M{}L{}\" {}/>\n", Coordinates(from), Coordinates(to), StrokeOf(pen));
}

void Canvas::Curve(Point from, Point pull_from, Point pull_to, Point to, const Pen& pen) {
  body_ += fmt::format("<path d=\"M{}C{} {} {}\" {}/>\n", Coordinates(from), Coordinates(pull_from),
                       Coordinates(pull_to), Coordinates(to), StrokeOf(pen));
}

void Canvas::Arch(double from_x, double to_x, double baseline, double room, const Pen& pen) {
  const double height = ArchHeight(std::abs(to_x - from_x), room);
  const double pull = baseline - height * 4 / 3;  // The curve rises three quarters of the way.
  Curve({from_x, baseline}, {from_x, pull}, {to_x, pull}, {to_x, baseline}, pen);
}

double Canvas::ArchHeight(double width, double room) {
  return std::min(room, 3 + room * std::sqrt(width / 600));
}

void Canvas::Text(Point at, std::string_view text, const Font& font) {
  constexpr std::string_view kAnchors[] = {"", R"( text-anchor="middle")", R"( text-anchor="end")"};
  body_ += fmt::format(
      "<text x=\"{:.1f}\" y=\"{:.1f}\" font-size=\"{}\" fill=\"{}\"{}{}>{}</text>\n", at.x,
      at.y + 0.35 * font.size, font.size, font.colour, kAnchors[static_cast<size_t>(font.anchor)],
      font.bold ? R"( font-weight="bold")" : "", EscapeXml(text));
}

void Canvas::BeginGroup(std::string_view kind, std::string_view tip) {
  body_ += fmt::format("<g class=\"{}\"><title>{}</title>\n", kind, EscapeXml(tip));
}

void Canvas::EndGroup() { body_ += "</g>\n"; }

void Canvas::Heading(std::string_view text) {
  Text({kMargin, Take(32) + 20}, Shorten(text, 12, kPlotRight - kMargin),
       {.size = 12, .bold = true});
}

void Canvas::Note(std::string_view text, std::string_view colour) {
  Text({kMargin, Take(18) + 9}, Shorten(text, 11, kPlotRight - kMargin), {.colour = colour});
}

void Canvas::Legend(std::span<const LegendEntry> entries) {
  constexpr double kSampleWidth = 22;
  Take(12);
  BeginGroup("legend", "Legend");
  Point at = {kMargin, Take(20) + 10};
  for (const LegendEntry& entry : entries) {
    const double width = kSampleWidth + 18 + TextWidth(entry.meaning, 10);
    if (at.x + width > kPlotRight) at = {kMargin, Take(20) + 10};
    if (entry.sample == LegendEntry::Sample::kBox) {
      Fill({at.x, at.y - 5, at.x + kSampleWidth, at.y + 5}, entry.colour);
    } else {
      Line(at, {at.x + kSampleWidth, at.y},
           {entry.colour, 1.5, entry.sample == LegendEntry::Sample::kDashes});
    }
    Text({at.x + kSampleWidth + 6, at.y}, entry.meaning);
    at.x += width;
  }
  EndGroup();
}

void Canvas::WriteTo(Output& output) const {
  output.Print(R"(<?xml version="1.0" encoding="UTF-8"?>
<svg xmlns="http://www.w3.org/2000/svg" width="{0}" height="{1}" viewBox="0 0 {0} {1}" )"
               R"(font-family="Helvetica, Arial, sans-serif">
<title>{2}</title>
<rect width="100%" height="100%" fill="{3}"/>
)",
               kPageWidth, std::ceil(height_ + kMargin / 2), EscapeXml(title_), colour::kWhite);
  output.Write(std::string_view(body_), std::string_view("</svg>\n"));
}

}  // namespace weft::draw
