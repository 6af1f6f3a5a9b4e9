// Groups 10x read pairs by the barcode that their forward read starts with.
#pragma once

#include <vector>

#include "importers/fastq/barcodes.h"
#include "importers/fastq/pairs.h"
#include "importers/importer.h"

namespace weft::fastq {

class Clouds {
 public:
  explicit Clouds(const ImportContext& context) : context_(context) {}

  // Takes the options' whitelist. Call it before any read.
  Status ReadWhitelist();
  // Moves the barcode and the spacer after it from the bases and qualities of the forward read of
  // pair `number` to its attributes.
  void TakeBarcode(size_t number, v1::Segment& read);
  void Add(const ReadPair& pair);
  // Adds a Group for each valid barcode, in alphabetical order.
  Status Finish();

 private:
  struct Member {
    Barcode barcode;
    SegmentId forward;
    SegmentId reverse;
  };

  Status ReportUnassigned(size_t count) const;

  ImportContext context_;
  BarcodeSet valid_;
  std::vector<RawBarcode> raw_;  // By the pair's number.
  std::vector<ReadPair> pairs_;
};

}  // namespace weft::fastq
