/* measure REPORT CPU_SECONDS COMMAND...: runs a command under a limit on its CPU time, and writes
 * "wall cpu peak_bytes wait_status" to REPORT.
 *
 * Python cannot do this itself: a child's peak memory starts at that of the process that forked it.
 */
#include <stdio.h>
#include <stdlib.h>
#include <sys/resource.h>
#include <sys/time.h>
#include <sys/wait.h>
#include <time.h>
#include <unistd.h>

static double now(void) {
    struct timespec time;
    clock_gettime(CLOCK_MONOTONIC, &time);
    return time.tv_sec + time.tv_nsec * 1e-9;
}

static double seconds(struct timeval time) { return time.tv_sec + time.tv_usec * 1e-6; }

/* Both timers outlive exec. The second ends a command that hangs without using the CPU. */
static void limit(double cpu) {
    struct itimerval timer = {.it_value = {(time_t)cpu, (suseconds_t)((cpu - (time_t)cpu) * 1e6)}};
    setitimer(ITIMER_PROF, &timer, NULL);
    alarm(60 + 20 * cpu);
}

int main(int argc, char **argv) {
    if (argc < 4) {
        fputs("usage: measure REPORT CPU_SECONDS COMMAND...\n", stderr);
        return 2;
    }
    double start = now();
    pid_t child = fork();
    if (child == 0) {
        limit(atof(argv[2]));
        execvp(argv[3], argv + 3);
        perror(argv[3]);
        _exit(127);
    }
    int status;
    struct rusage usage;
    if (child < 0 || wait4(child, &status, 0, &usage) < 0) {
        perror("measure");
        return 2;
    }
    double wall = now() - start, cpu = seconds(usage.ru_utime) + seconds(usage.ru_stime);
    FILE *report = fopen(argv[1], "w");
    if (!report) {
        perror(argv[1]);
        return 2;
    }
    fprintf(report, "%.6f %.6f %ld %d\n", wall, cpu, usage.ru_maxrss * 1024, status);
    return fclose(report) ? 2 : 0;
}
