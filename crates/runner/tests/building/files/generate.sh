for name in $(cat "$(dirname "$0")/names.txt"); do
  echo 7 > "$name"
done
