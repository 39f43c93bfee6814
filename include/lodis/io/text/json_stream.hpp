// Parses JSON whose long lists are handed over item by item, and never held. Needs nlohmann-json.
#pragma once

#include <cstddef>
#include <cstdint>
#include <functional>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

#include <lodis/io/text/json.hpp>

namespace lodis::detail {

class json_stream : public json_guard {
 public:
  /// Tells lists apart, and stays valid as long as the document does.
  using list_id = const nlohmann::json::array_t*;
  using receiver = std::function<void(std::string_view key, list_id, const json_at& item)>;

  /// Each item of a list under one of the `keys` goes to `receive`, and the list stays empty.
  static nlohmann::json parse(io::source& file, std::string_view keys, receiver receive) {
    nlohmann::json document;
    json_stream stream(file, document, keys, std::move(receive));
    nlohmann::json::sax_parse(file.text, &stream, nlohmann::json::input_format_t::json, true, true);
    return document;
  }

  static list_id id_of(const nlohmann::json& list) {
    return list.get_ptr<const nlohmann::json::array_t*>();
  }

  bool start_object(std::size_t size) override {
    open_.push_back({&store(nlohmann::json::value_t::object)});
    return json_guard::start_object(size);
  }
  bool start_array(std::size_t size) override {
    if (streamed_depth_ == 0 && !open_.empty() && open_.back().value->is_object() &&
        is_one_of(open_.back().key, keys_)) {
      streamed_depth_ = open_.size() + 1;
      streamed_path_ = path();
      streamed_count_ = 0;
    }
    open_.push_back({&store(nlohmann::json::value_t::array)});
    return json_guard::start_array(size);
  }
  bool end_object() override { return json_guard::end_object() && leave(); }
  bool end_array() override { return json_guard::end_array() && leave(); }
  bool key(std::string& name) override {
    open_.back().key = name;
    return json_guard::key(name);
  }

  bool null() override { return add(nullptr); }
  bool boolean(bool value) override { return add(value); }
  bool number_integer(std::int64_t value) override { return add(value); }
  bool number_unsigned(std::uint64_t value) override { return add(value); }
  bool number_float(double value, const std::string& /*text*/) override { return add(value); }
  bool string(std::string& value) override { return add(value); }

 private:
  struct container {
    nlohmann::json* value;
    std::string key{};  ///< the latest, in an object
  };

  json_stream(io::source& file, nlohmann::json& document, std::string_view keys, receiver receive)
      : json_guard(file),
        source_(&file),
        document_(&document),
        keys_(keys),
        receive_(std::move(receive)) {}

  nlohmann::json& store(nlohmann::json value) {
    if (open_.empty()) return *document_ = std::move(value);
    auto& [parent, name] = open_.back();
    if (parent->is_object()) return (*parent)[name] = std::move(value);
    return parent->get_ref<nlohmann::json::array_t&>().emplace_back(std::move(value));
  }

  bool add(nlohmann::json value) {
    store(std::move(value));
    return hand_over();
  }

  bool leave() {
    if (open_.size() == streamed_depth_) streamed_depth_ = 0;
    open_.pop_back();
    return hand_over();
  }

  bool hand_over() {
    if (open_.empty() || open_.size() != streamed_depth_) return true;
    nlohmann::json& list = *open_.back().value;
    receive_(open_[open_.size() - 2].key, id_of(list),
             {list.back(), *source_, concat(streamed_path_, "[", streamed_count_++, "]")});
    list.clear();
    return true;
  }

  [[nodiscard]] std::string path() const {
    std::string text;
    for (const auto& [value, name] : open_) {
      text += value->is_array() ? concat("[", value->size() - 1, "]")
                                : concat(text.empty() ? "" : ".", name);
    }
    return text;
  }

  io::source* source_;
  nlohmann::json* document_;
  std::string_view keys_;
  receiver receive_;
  std::vector<container> open_;
  std::size_t streamed_depth_ = 0;  ///< the size of `open_` within that list, or 0 outside one
  std::string streamed_path_;
  std::size_t streamed_count_ = 0;
};

}  // namespace lodis::detail
