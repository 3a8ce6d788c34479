#include "base/text.hpp"
#include "read/item.hpp"
#include "read/parse/item_parser.hpp"
#include "read/recovery/explain.hpp"

#include <algorithm>

namespace codb {

void read_images(Source& source, const ReadOptions& options, const Definitions& definitions,
                 std::vector<Definition>& images, std::vector<Diagnostic>& warnings) {
  ReadOptions whole = options;
  whole.lines = false;
  Scanner input(source, whole);
  Builder builder(source, whole, definitions);
  if (!input.start_item()) fail_expecting(input, "'NAME := TERM'");
  do {
    const ItemShape shape = parse_image(input, builder);
    if (shape.error) throw SyntaxError(*shape.error);
    Definition image;
    image.name = shape.defined->name;
    image.body = builder.finish_item();
    builder.linter().report(source, warnings);
    if (std::ranges::count(images, image.name, &Definition::name) > 0) {
      throw SyntaxError(Code::duplicate_name, {input.item_start()},
                        quote(image.name) + " is set twice; expected one image for each variable");
    }
    images.push_back(std::move(image));
  } while (input.start_item());
}

} // namespace codb
