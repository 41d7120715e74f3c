// A quick pass over a file: is it text, and how many lines has it?
#ifndef MULTIRECIP_CORE_TEXT_SURVEY_H
#define MULTIRECIP_CORE_TEXT_SURVEY_H

#include <cstddef>
#include <string>

namespace multirecip {

struct TextSurvey {
  bool readable = false;
  std::size_t lines = 0;         // up to the last that is not blank; line feeds end them
  std::size_t control_line = 0;  // the first line with a byte that no text has, or 0
};

TextSurvey survey_text(const std::string& path);

}  // namespace multirecip

#endif
