@receiver @serial
Feature: Conditional writes and batches
  A client can make a write depend on a search, and can send several requests at once.

  Source: NCare, "Encounter", REST API

  @NC-COND-01 @must
  Scenario: A conditional create follows the number of matches
    Ruling: The condition is the patient alone. A test patient keeps their encounters, so without --seed the cases
    with no match and with one need a second test patient who has no more than that; a notice says when there is none.
    Fix: Search by the If-None-Exist header. With no match answer 201, with one 200, and with several 412.

    Then a conditional create creates an encounter when none matches, and leaves alone the only match
    And a conditional create is refused with 412 when several encounters match

  @NC-COND-02 @must
  Scenario: A conditional update follows the number of matches
    Ruling: The condition is the patient alone. A test patient keeps their encounters, so without --seed the cases
    with no match and with one need a second test patient who has no more than that; a notice says when there is none.
    Fix: Answer PUT [base]/Encounter?patient=[id] with 201 for no match, 200 for one, and 412 for several.

    Then a conditional update creates an encounter when none matches, and updates the only match
    And a conditional update is refused with 412 when several encounters match

  @NC-BATCH-01 @must
  Scenario: The entries of a batch are carried out one by one
    Fix: Answer a batch at POST [base] with 200 and a batch-response. An entry that fails does not affect the others.

    Given a finished encounter of a test patient
    When an NCare client sends a batch that creates an encounter, reads one that does not exist, and updates the finished one
    Then each entry of the NCare batch gets its own answer, in order
    And the encounter that the batch created is stored
    And the change to the finished encounter is stored

  @NC-BATCH-02 @must
  Scenario: A batch can hold a JSON Patch
    Ruling: The page's workaround is read as an entry with the method PATCH, which STU3 itself lacks, and a Binary.
    Fix: Decode the content of a Binary of type application/json-patch+json, and apply it to the entry's URL.

    Given a finished encounter of a test patient
    When an NCare client sends a batch with a JSON Patch for it inside a Binary
    Then each entry of the NCare batch gets its own answer, in order
    And the change to the finished encounter is stored
