// SPDX-License-Identifier: GPL-2.0
#include <errno.h>
#include <fcntl.h>
#include <limits.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

#include "cli/cli.h"
#include "cli/outfile.h"
#include "cli/signals.h"

/**
 * struct destination - where a file is to go
 * @path: its name, with links resolved if it is to be replaced
 * @mode: the permissions it has, or would get if it were created
 * @direct: it cannot be replaced
 */
struct destination {
	char path[PATH_MAX];
	mode_t mode;
	bool direct;
};

/* Static, for the signal handler. */
static char temporary[PATH_MAX];

static bool fail(const char *path, int error)
{
	cli_error("cannot write %s: %s", path, strerror(error));
	return false;
}

static bool is_stdout(const struct stat *file)
{
	struct stat out;

	return !fstat(STDOUT_FILENO, &out) && out.st_dev == file->st_dev &&
	       out.st_ino == file->st_ino;
}

static bool locate(const char *path, struct destination *to)
{
	const mode_t mask = umask(0);
	struct stat file;

	umask(mask);
	*to = (struct destination){ .mode = 0666 & ~mask };
	if (snprintf(to->path, sizeof(to->path), "%s", path) >= (int)sizeof(to->path))
		return fail(path, ENAMETOOLONG);
	if (stat(path, &file)) {
		const int error = errno;

		/* A link to nowhere is an error, where a rename would quietly replace it. */
		return (error == ENOENT && lstat(path, &file)) || fail(path, error);
	}

	if (S_ISDIR(file.st_mode))
		return fail(path, EISDIR);
	if (is_stdout(&file) && !S_ISCHR(file.st_mode)) {
		cli_error("cannot write %s: standard output goes there too", path);
		return false;
	}
	if (access(path, W_OK))
		return fail(path, errno);
	to->mode = file.st_mode & 0777;
	to->direct = !S_ISREG(file.st_mode);
	return to->direct || realpath(path, to->path) || fail(path, errno);
}

static int create_temporary(const char *beside)
{
	const char *slash = strrchr(beside, '/');
	const int directory = slash ? slash + 1 - beside : 0;

	if (snprintf(temporary, sizeof(temporary), "%.*s.lfbench-XXXXXX", directory, beside) >=
	    (int)sizeof(temporary)) {
		errno = ENAMETOOLONG;
		return -1;
	}
	return mkostemp(temporary, O_CLOEXEC);
}

bool outfile_probe(const char *path)
{
	struct destination to;
	int fd;

	if (!locate(path, &to))
		return false;
	if (to.direct)
		return true;
	fd = create_temporary(to.path);
	if (fd < 0)
		return fail(path, errno);
	unlink(temporary);
	close(fd);
	return true;
}

static bool copy(FILE *in, int fd, const char *path)
{
	char buf[1 << 16];
	size_t length;

	while ((length = fread(buf, 1, sizeof(buf), in)) && !ferror(in)) {
		for (size_t done = 0; done < length;) {
			const ssize_t written = write(fd, buf + done, length - done);

			if (written < 0)
				return fail(path, errno);
			done += written;
		}
	}
	if (ferror(in))
		cli_error("cannot read the data for %s: %s", path, strerror(errno));
	return !ferror(in);
}

static bool write_directly(const char *path, FILE *in)
{
	const int fd = open(path, O_WRONLY | O_CLOEXEC | O_NOCTTY);
	bool ok;

	if (fd < 0)
		return fail(path, errno);
	ok = copy(in, fd, path);
	return close(fd) && ok ? fail(path, errno) : ok;
}

static bool replace(const char *path, const struct destination *to, FILE *in)
{
	const int fd = create_temporary(to->path);
	bool ok;

	if (fd < 0)
		return fail(path, errno);
	/* A file system with no permissions refuses this, and the data matters more. */
	fchmod(fd, to->mode);

	/* Some file systems report a full disk only at fsync() or close(). */
	ok = copy(in, fd, path) && (!fsync(fd) || fail(path, errno));
	if (close(fd) && ok)
		ok = fail(path, errno);
	if (ok && rename(temporary, to->path))
		ok = fail(path, errno);
	if (!ok)
		unlink(temporary);
	return ok;
}

static void abandon(int signo)
{
	unlink(temporary);
	signals_die(signo);
}

bool outfile_save(const char *path, FILE *in)
{
	struct destination to;
	struct signals saved;
	bool ok;

	if (!locate(path, &to))
		return false;
	if (to.direct)
		return write_directly(path, in);

	signals_catch(&saved, abandon);
	ok = replace(path, &to, in);
	signals_restore(&saved);
	return ok;
}
