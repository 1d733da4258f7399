/* All my own work. */
#include <string.h>
#include <stdio.h>
int main(void)
{
  char s[1000]; scanf("%999s",s); long overflow=0;
  // from the right
  for(long long k=strlen(s)-1;k>=0;k--){
    long t=(s[k]-'0')*2
      +overflow;
    s[k]=t%10+'0'; overflow=t/10; }
  if(overflow){putchar('1');} puts(s);
  return 0; }
