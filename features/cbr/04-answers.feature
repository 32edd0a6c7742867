@answers
Feature: Receiving the answers to a CBR examination
  ZorgDomein delivers the examiner's answers with a POST to [base]/Bundle: a ZD document with the answers in it. A copy
  of the questions goes with them. When the system also takes intakes, each referral is announced first.

  Source: ZorgDomein, "HTTP specifications", POST/PUT requests from ZorgDomein

  @CBR-ANS-01 @must
  Scenario: A document with answers is accepted with 201
    Ruling: The code of its document type is not published. The option answersDocumentType sets it.
    Fix: Answer 201 once the document is stored. The body may be empty.

    Given a plain CBR answers document
    When the CBR document is delivered
    Then the status is 201

  @CBR-ANS-02 @must
  Scenario: The acceptance has the FHIR Content-Type with its charset
    Fix: Send Content-Type: application/fhir+json;charset=utf-8, also when the body is empty.

    Given a plain CBR answers document
    When the CBR document is delivered
    Then each successful answer has Content-Type "application/fhir+json;charset=utf-8"

  @CBR-ANS-03 @must
  Scenario: The acceptance has a Location
    Fix: Send a Location header, such as [base]/Bundle/[id]. It need not lead anywhere.

    Given a plain CBR answers document
    When the CBR document is delivered
    Then each successful answer has a "Location" header

  @CBR-ANS-04 @must
  Scenario: A document type that cannot be processed gives 422
    Fix: Look at Composition.type, and answer exactly 422 when that type cannot be processed.

    Given a receiver that accepts a plain CBR answers document
    And a CBR answers document of a type that no receiver can process
    When the CBR document is delivered
    Then the status is 422

  @CBR-ANS-05 @should
  Scenario: A refused document comes with the reason
    Given a receiver that accepts a plain CBR answers document
    And a CBR answers document whose JSON stops halfway
    When the CBR document is delivered
    Then the refusal is explained in an OperationOutcome

  @CBR-ANS-06 @must
  Scenario: A refusal has the FHIR Content-Type too
    Fix: Answer errors with an OperationOutcome and Content-Type: application/fhir+json;charset=utf-8.

    Given a receiver that accepts a plain CBR answers document
    And a CBR answers document whose JSON stops halfway
    When the CBR document is delivered
    Then each refusal with a body has Content-Type "application/fhir+json;charset=utf-8"

  @CBR-ANS-07 @must
  Scenario: Malformed JSON is refused as the sender's mistake
    Fix: Catch the parse error and answer 400.

    Given a receiver that accepts a plain CBR answers document
    And a CBR answers document whose JSON stops halfway
    When the CBR document is delivered
    Then the status is a client error

  @CBR-ANS-08 @should
  Scenario: Malformed JSON gives 400
    Source: FHIR STU3, "RESTful API", create

    Given a receiver that accepts a plain CBR answers document
    And a CBR answers document whose JSON stops halfway
    When the CBR document is delivered
    Then the status is 400

  @CBR-ANS-09 @must
  Scenario Outline: A document with answers and <form> is accepted
    Source: ZorgDomein, "CBR Antwoordenset" and "CBR Vragenset", the descriptions of the elements
    Fix: Accept every answer that fits its question, and read the body as UTF-8.

    Given a receiver that accepts a plain CBR answers document
    And a CBR answers document with "<form>"
    When the CBR document is delivered
    Then the request is accepted

    Examples: An answer to each type of question
      | form                    |
      | a string question       |
      | a text question         |
      | a date question         |
      | a decimal question      |
      | an integer question     |
      | a choice question       |
      | an open-choice question |
      | an attachment question  |

    Examples: Options
      Ruling: An answer may name an option by its id or by its value.

      | form                                 |
      | an option named by its id            |
      | coded options                        |
      | a multiple choice                    |
      | free text on an open-choice question |

    Examples: Answers within their limits, or exactly on them
      Ruling: The unit of a date offset is not stated. It is read as days, counted from the date of authoring when there
      is one.

      | form                              |
      | a maximum length                  |
      | number bounds                     |
      | date bounds                       |
      | date bounds as offsets from today |

    Examples: Questions that are left open
      | form                                    |
      | an optional question                    |
      | a recommended question                  |
      | an item without an answer               |
      | a required question that is not enabled |

    Examples: Questions that depend on something
      | form                     |
      | a read-only question     |
      | initial values           |
      | a condition on an option |
      | several conditions       |
      | nested questions         |

    Examples: The document
      | form                     |
      | accented text            |
      | relative references      |
      | no copy of the questions |

  @CBR-ANS-10 @should
  Scenario: An answer with a date that includes the time is accepted
    Source: ZorgDomein, "CBR Vragenset", item.initial[x]
    Ruling: The page lets a date question include the time, but lists no type for that. A dateTime on a date question is
    allowed.

    Given a receiver that accepts a plain CBR answers document
    And a CBR answers document with "a date that includes the time"
    When the CBR document is delivered
    Then the request is accepted

  @CBR-ANS-11 @should
  Scenario Outline: A document with <defect> is refused
    Source: FHIR STU3, "RESTful API", create
    Fix: Check the document against the CBR profiles before accepting it.

    Given a receiver that accepts a plain CBR answers document
    And a CBR answers document with "<defect>"
    When the CBR document is delivered
    Then the status is 400 or 422

    Examples:
      | defect                              |
      | no answers                          |
      | answers that are still in progress  |
      | answers with another CBR identifier |

  @CBR-ANS-12 @should
  Scenario Outline: A document with <defect> is refused
    Source: ZorgDomein, "CBR Vragenset", the descriptions of the elements
    Fix: Compare the answers with their questions before accepting them.

    Given a receiver that accepts a plain CBR answers document
    And a CBR answers document with "<defect>"
    When the CBR document is delivered
    Then the status is 400 or 422

    Examples:
      | defect                                         |
      | an unknown link id                             |
      | an answer of the wrong type                    |
      | an option that is not offered                  |
      | an answer that is too long                     |
      | a number above its maximum                     |
      | a date before its minimum                      |
      | two answers to a question that does not repeat |
      | a changed read-only answer                     |
      | a required question left unanswered            |
      | an answer to a question that is not enabled    |
