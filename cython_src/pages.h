/* Advice to the system about large allocations. */
#include <stdlib.h>
#include <sys/mman.h>
#ifdef __GLIBC__
#include <malloc.h>
#endif

/* Faulting in a large buffer 4 KiB at a time costs as much as transforming it. */
static void prefer_huge_pages(void *data, size_t size)
{
#ifdef MADV_HUGEPAGE
    size_t skip = -(size_t)data % 4096;
    if (data && size >= 1 << 22)
        madvise((char *)data + skip, size - skip, MADV_HUGEPAGE);
#endif
}

/* glibc keeps freed blocks of up to 32 MiB for later. */
static void return_free_pages(void)
{
#ifdef __GLIBC__
    malloc_trim(0);
#endif
}
