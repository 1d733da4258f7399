constexpr long churn(long seed) {
  for (long i = 0; i < 400; i++)
    for (long j = 0; j < 400; j++)
      seed = (seed * 31 + j) % 1000003;
  return seed;
}

template <long N> constexpr long total = total<N - 1> + churn(N);
template <> constexpr long total<0> = 0;

int main() { return total<500> == 0; }
