#include <dogip/io/image/image_file.h>
