#include <vitrail/geometry/matrix_stack.h>

#include "core/internal.h"

namespace vitrail {

void MatrixStack::pop() {
  require(depth() > 0, "the matrix stack was popped more often than pushed");
  matrices_.pop_back();
}

}  // namespace vitrail
