// Raises the matrix of column profiles to the n-th power.
#include <array>
#include <iostream>

using Matrix = std::array<std::array<long long, 8>, 8>;

static Matrix times(const Matrix &left, const Matrix &right) {
    Matrix product{};
    for (int i = 0; i < 8; i++)
        for (int j = 0; j < 8; j++)
            for (int k = 0; k < 8; k++)
                product[i][j] = (product[i][j] + left[i][k] * right[k][j]) % 1000000007;
    return product;
}

int main() {
    Matrix column{};
    for (int entering = 0; entering < 8; entering++)
        for (int across : {0, 3, 6})
            if (!(entering & across)) column[entering][7 ^ entering ^ across] = 1;

    int count;
    std::cin >> count;
    for (long long length; count-- && std::cin >> length;) {
        Matrix result{}, power = column;
        result[0][0] = 1;
        for (; length; length /= 2, power = times(power, power))
            if (length % 2) result = times(result, power);
        std::cout << result[0][0] << '\n';
    }
}
