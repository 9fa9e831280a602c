#include "sim/report/drawing.hpp"
#include "sim/support/errors.hpp"
#include "sim/support/text.hpp"

#ifdef CONGEST_WITH_CAIRO
#include <cairo-pdf.h>

#include <algorithm>
#include <memory>
#include <numbers>
#include <ostream>

namespace congest::present {
namespace {

void set_colour(cairo_t* pen, u32 colour, double opacity = 1) {
  const auto channel = [&](int shift) { return (colour >> shift & 0xff) / 255.0; };
  cairo_set_source_rgba(pen, channel(16), channel(8), channel(0), opacity);
}

void paint_path(cairo_t* pen, const Drawing::Path& path) {
  for (const auto& [x, y] : path.spots) cairo_line_to(pen, x, y);
  if (path.fill != Drawing::no_colour) {
    cairo_close_path(pen);
    set_colour(pen, path.fill, path.opacity);
    cairo_fill_preserve(pen);
  }
  if (path.stroke != Drawing::no_colour) {
    set_colour(pen, path.stroke);
    cairo_set_line_width(pen, path.width);
    cairo_set_dash(pen, path.dashes.data(), static_cast<int>(path.dashes.size()), 0);
    cairo_stroke_preserve(pen);
  }
  cairo_new_path(pen);
}

void paint_text(cairo_t* pen, const Drawing::Text& text) {
  cairo_save(pen);
  cairo_translate(pen, text.at[0], text.at[1]);
  cairo_rotate(pen, -text.degrees * std::numbers::pi / 180);
  cairo_set_font_size(pen, text.size);
  cairo_text_extents_t extents{};
  cairo_text_extents(pen, text.text.c_str(), &extents);
  cairo_move_to(pen, -text.anchor * extents.x_advance, 0);
  cairo_show_text(pen, text.text.c_str());
  cairo_restore(pen);
}

bool font_covers(cairo_t* pen, const std::string& text) {
  cairo_glyph_t* glyphs = nullptr;
  int count = 0;
  cairo_scaled_font_text_to_glyphs(cairo_get_scaled_font(pen), 0, 0, text.c_str(), -1, &glyphs, &count,
                                   nullptr, nullptr, nullptr);
  const bool covers =
      std::none_of(glyphs, glyphs + count, [](const cairo_glyph_t& glyph) { return glyph.index == 0; });
  cairo_glyph_free(glyphs);
  return covers;
}

cairo_status_t append_bytes(void* stream, const unsigned char* bytes, unsigned length) {
  static_cast<std::ostream*>(stream)->write(reinterpret_cast<const char*>(bytes), length);
  return CAIRO_STATUS_SUCCESS;
}

}  // namespace

bool can_write_pdf() { return true; }

std::vector<std::string> write_pdf(std::ostream& out, const Drawing& drawing) {
  const std::unique_ptr<cairo_surface_t, decltype(&cairo_surface_destroy)> surface(
      cairo_pdf_surface_create_for_stream(append_bytes, &out, drawing.width, drawing.height),
      cairo_surface_destroy);
  // pdfLaTeX warns of anything newer.
  cairo_pdf_surface_restrict_to_version(surface.get(), CAIRO_PDF_VERSION_1_5);
  const std::unique_ptr<cairo_t, decltype(&cairo_destroy)> pen(cairo_create(surface.get()), cairo_destroy);
  cairo_set_line_join(pen.get(), CAIRO_LINE_JOIN_ROUND);
  for (const Drawing::Path& path : drawing.paths) paint_path(pen.get(), path);
  cairo_select_font_face(pen.get(), Drawing::font, CAIRO_FONT_SLANT_NORMAL, CAIRO_FONT_WEIGHT_NORMAL);
  set_colour(pen.get(), Drawing::ink);
  std::vector<std::string> uncovered;
  for (const Drawing::Text& text : drawing.texts) {
    paint_text(pen.get(), text);
    if (!font_covers(pen.get(), text.text)) uncovered.push_back(text.text);
  }
  cairo_surface_finish(surface.get());
  for (const cairo_status_t status : {cairo_status(pen.get()), cairo_surface_status(surface.get())})
    if (status != CAIRO_STATUS_SUCCESS)
      throw InputError(cat("cannot draw the PDF: ", cairo_status_to_string(status)));
  return uncovered;
}

}  // namespace congest::present
#else
namespace congest::present {

bool can_write_pdf() { return false; }

std::vector<std::string> write_pdf(std::ostream& /*out*/, const Drawing& /*drawing*/) {
  throw InputError("this build cannot write PDF");
}

}  // namespace congest::present
#endif
