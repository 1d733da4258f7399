char huge[MEBIBYTES << 20] = {1};

int main(int count, char **arguments) { return huge[count]; }
