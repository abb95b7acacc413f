#include "plain_gl.h"

int main(int argc, char** argv) { return bench::run<bench::PlainGl>({argv, static_cast<std::size_t>(argc)}); }
