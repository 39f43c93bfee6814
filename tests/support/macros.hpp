// The macros of Qt and Windows that take common words.
#pragma once

// These are slow to parse, a hundred times over, and some cannot follow the macros themselves.
#include <algorithm>
#include <chrono>
#include <cmath>
#include <functional>
#include <memory>
#include <numeric>
#include <ranges>
#include <string>
#include <thread>
#include <vector>

#define emit
#define slots
#define signals public
#define near
#define far
#define small char
#define min(a, b) (((a) < (b)) ? (a) : (b))
#define max(a, b) (((a) > (b)) ? (a) : (b))
