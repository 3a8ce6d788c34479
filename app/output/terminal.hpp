#pragma once

#include "read/source/diagnostic.hpp"

#include <string_view>

// Standard output and standard error.
namespace codb {

/// Fills any of descriptors 0 to 2 that is closed, so that no file gets its number and with it the
/// messages. Using one still fails.
void reserve_standard_descriptors();

[[nodiscard]] bool is_terminal(int descriptor);
/// Its path, if the system tells; otherwise empty.
[[nodiscard]] std::string file_of_standard_output();
/// At a terminal only, and not if NO_COLOR is set.
[[nodiscard]] bool wants_colour(int descriptor);

/// False if the write fails, with the reason in errno.
[[nodiscard]] bool write_all(int descriptor, std::string_view text);

/// If it fails the process ends: quietly for a closed pipe, otherwise with a message and status 2.
void write_standard_output(std::string_view text);
void write_standard_error(std::string_view text);
void show(const Diagnostic& diagnostic);
/// For a fault that belongs to no input.
void show_error(const Message& message);

} // namespace codb
