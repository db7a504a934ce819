#include "segment.h"

#include "ugen.h"

#include <math.h>

const char *const segment_curve_names[] = {"linear", "exponential", "step",  "sin",
                                           "welsh",  "squared",     "cubed", NULL};

/** An exponential cannot touch 0, so it starts or ends this far below its other end: -80 dB. */
static const double exponential_floor = 1e-4;

static void aim_exponential(segment *self)
{
    const double from = self->from != 0 ? self->from : self->to * exponential_floor;
    const double to = self->to != 0 ? self->to : self->from * exponential_floor;
    if (from * to > 0) {
        self->level = from;
        self->factor = pow(to / from, 1 / (double)self->length);
        self->term = 0;
    }
}

void segment_start(segment *self, double to, double frames, curve shape)
{
    const int64_t length = llround(clamped(frames, 0, 1e15));
    const double from = self->level;
    *self = (segment){length > 0 ? from : to, from, to, 1, 0, length, length, shape.kind};
    if (length == 0) {
        return;
    }
    self->term = (to - from) / (double)length;
    if (shape.kind == CURVE_EXPONENTIAL) {
        aim_exponential(self);
    } else if (shape.kind == CURVE_STEP) {
        self->factor = 0;
        self->term = to;
    } else if (shape.kind == CURVE_BENT && fabs(shape.bend) >= 0.001) {
        const double bend = clamped(shape.bend, -100, 20);
        const double asymptote = from - (to - from) / expm1(bend);
        self->factor = exp(bend / (double)length);
        self->term = -asymptote * expm1(bend / (double)length);
    }
}

static double signed_root(double value)
{
    return copysign(sqrt(fabs(value)), value);
}

/** The level of a curve that has no recurrence, `along` its way from 0 to 1. */
static double level_along(const segment *self, double along)
{
    const double rise = self->to - self->from;
    if (self->kind == CURVE_SINE) {
        return self->from + rise * (1 - cos(M_PI * along)) / 2;
    }
    if (self->kind == CURVE_WELSH) {
        return rise >= 0 ? self->from + rise * sin(M_PI_2 * along)
                         : self->to - rise * cos(M_PI_2 * along);
    }
    if (self->kind == CURVE_SQUARED) {
        const double root = signed_root(self->from) * (1 - along) + signed_root(self->to) * along;
        return root * fabs(root);
    }
    const double root = cbrt(self->from) * (1 - along) + cbrt(self->to) * along;
    return root * root * root;
}

/**
 * Writes whole strides of the recurrence, and returns how many frames that is. Each lane leaps a
 * stride at a time, so that no frame waits for the one before it.
 */
static int run_strides(const segment *self, double *level, float *out, int frames)
{
    enum { STRIDE = 16 };
    if (frames < 2 * STRIDE) {
        return 0;
    }
    double lanes[STRIDE];
    double factor = 1;
    double term = 0;
    for (int lane = 0; lane < STRIDE; lane++) {
        lanes[lane] = *level * factor + term;
        factor *= self->factor;
        term = term * self->factor + self->term;
    }
    int done = 0;
    for (; done + STRIDE <= frames; done += STRIDE) {
        for (int lane = 0; lane < STRIDE; lane++) {
            out[done + lane] = (float)lanes[lane];
            lanes[lane] = lanes[lane] * factor + term;
        }
    }
    *level = lanes[0];
    return done;
}

int segment_run(segment *self, float *out, int frames)
{
    double level = self->level;
    if (self->left == 0) {
        for (int i = 0; i < frames; i++) {
            out[i] = (float)level;
        }
        return frames;
    }
    const int count = self->left < frames ? (int)self->left : frames;
    const bool recurs = self->kind < CURVE_SINE || self->kind == CURVE_BENT;
    for (int i = recurs ? run_strides(self, &level, out, count) : 0; i < count; i++) {
        out[i] = (float)level;
        level = recurs ? level * self->factor + self->term
                       : level_along(self, 1 - (double)(self->left - i - 1) / (double)self->length);
    }
    self->left -= count;
    self->level = self->left == 0 ? self->to : level;
    return count;
}
