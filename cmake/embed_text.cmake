# The script behind vitrail_embed_text.
set(entries "")
foreach(name IN LISTS FILES)
  file(READ ${FOLDER}/${name} text)
  string(APPEND entries "      {\"${name}\", R\"text(${text})text\"},\n")
endforeach()
string(REGEX MATCH "(.*)::(.*)" unused ${FUNCTION})
file(WRITE ${OUTPUT} "#include <span>
#include <string_view>
#include <utility>

namespace ${CMAKE_MATCH_1} {
std::span<const std::pair<std::string_view, std::string_view>> ${CMAKE_MATCH_2}() {
  static constexpr std::pair<std::string_view, std::string_view> kFiles[] = {
${entries}  };
  return kFiles;
}
}
")
