// From C++: one compressor, owned by a unique_ptr, packs several arrays of floats.

#include <huffman.h>

#include <cmath>
#include <iostream>
#include <memory>
#include <stdexcept>
#include <vector>

namespace {

void check(int status)
{
    if (status != HUFFMAN_OK)
        throw std::runtime_error(huffman_strerror(status));
}

class FloatPacker {
public:
    FloatPacker()
    {
        const huffman_option options[] = {{HUFFMAN_OPTION_ELEMENT, HUFFMAN_ELEMENT_F32}};
        huffman_compressor *created;
        check(huffman_compressor_new(options, 1, &created));
        compressor.reset(created);
    }

    std::vector<uint8_t> pack(const std::vector<float> &values)
    {
        const auto *bytes = reinterpret_cast<const uint8_t *>(values.data());
        size_t size = values.size() * sizeof(float), len;
        std::vector<uint8_t> frame(huffman_compressor_bound(compressor.get(), size));
        check(huffman_compressor_compress(compressor.get(), bytes, size, frame.data(), frame.size(),
                                          &len));
        frame.resize(len);
        return frame;
    }

private:
    std::unique_ptr<huffman_compressor, void (*)(huffman_compressor *)> compressor{
        nullptr, huffman_compressor_free};
};

std::vector<float> unpack(const std::vector<uint8_t> &frame, size_t max_count)
{
    std::vector<float> values(max_count);
    size_t len;
    check(huffman_decompress(frame.data(), frame.size(), reinterpret_cast<uint8_t *>(values.data()),
                             max_count * sizeof(float), &len));
    values.resize(len / sizeof(float));
    return values;
}

} // namespace

int main()
try {
    FloatPacker packer;
    for (size_t count : {1000, 50000}) {
        std::vector<float> wave;
        while (wave.size() < count)
            wave.push_back(std::sin(static_cast<float>(wave.size()) / 10));

        const auto frame = packer.pack(wave);
        if (unpack(frame, count) != wave)
            throw std::runtime_error("the values changed");
        std::cout << count << " floats in " << frame.size() << " bytes\n";
    }
} catch (const std::exception &error) {
    std::cerr << "error: " << error.what() << '\n';
    return 1;
}
