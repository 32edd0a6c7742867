@intake
Feature: Sending a CBR intake
  CBR announces a medical examination with a POST to [base]/Bundle.

  Source: ZorgDomein, "HTTP specifications", POST/PUT requests from ZorgDomein
  Ruling: No HTTP contract is published for the intake. It is assumed to be ZorgDomein's for documents.

  @CBR-SEND-IN-01 @must @refused-with-400
  Scenario: The request arrives whole
    Fix: Send a complete HTTP request. If the body is rightly this large, raise --max-body-mb.

    Then the request arrived whole

  @CBR-SEND-IN-02 @must @refused-with-404
  Scenario: The document goes to /Bundle
    Fix: Send it to [base]/Bundle.

    Then the request goes to "Bundle" below the base URL

  @CBR-SEND-IN-03 @must @refused-with-405
  Scenario: The document is sent with POST
    Fix: Use POST.

    Then the request uses the method POST

  @CBR-SEND-IN-04 @must @refused-with-415
  Scenario: The body is labelled as FHIR JSON
    Fix: Send Content-Type: application/fhir+json; charset=UTF-8.

    Then the request has the media type "application/fhir+json"

  @CBR-SEND-IN-05 @must
  Scenario: The Content-Type names the charset
    Fix: Send Content-Type: application/fhir+json; charset=UTF-8.

    Then the request's Content-Type names the charset UTF-8

  @CBR-SEND-IN-06 @should
  Scenario Outline: The <header> header holds <value>
    Ruling: The page lists these headers as what to expect. A receiver can do without them, so they are only advised.

    Then the request's "<header>" header holds "<value>"

    Examples:
      | header          | value                 |
      | Accept          | application/fhir+json |
      | Accept-Charset  | utf-8                 |
      | Accept-Encoding | gzip                  |
      | Authorization   | Bearer                |
      | Prefer          | return=minimal        |

  @CBR-SEND-IN-07 @must @refused-with-400
  Scenario: The body is well-formed JSON in UTF-8
    Fix: Serialise the Bundle as JSON, and encode it as UTF-8.

    Then the request's body is a resource in JSON and UTF-8

  @CBR-SEND-IN-08 @must @refused-with-400
  Scenario: The body is a document
    Fix: Send a Bundle of type document.

    Then the request's body is a document

  @CBR-SEND-IN-09 @must @refused-with-422
  Scenario Outline: The document has <part>
    Source: FHIR STU3, "Documents", document content
    Fix: Assemble the Bundle as FHIR prescribes for a document.

    Then the sent document has "<part>"

    Examples:
      | part                                      |
      | its Composition first                     |
      | an identifier                             |
      | a fullUrl on every entry                  |
      | everything that its Composition refers to |

  @CBR-SEND-IN-10 @should
  Scenario Outline: The document has <part>
    Source: FHIR STU3, "Documents", document content
    Ruling: FHIR asks this of a document, but ZorgDomein does not list it, so it is only advised.

    Then the sent document has "<part>"

    Examples:
      | part                            |
      | the time of its assembly        |
      | no entry that nothing refers to |

  @CBR-SEND-IN-11 @must @refused-with-422
  Scenario: Everything else in the document is valid FHIR
    Source: FHIR STU3, the definitions of the resources
    Ruling: The profile of the intake's Composition is not available, so the Composition follows base FHIR alone.
    Fix: Correct the element that the finding names.

    Then the rest of the sent document is valid FHIR

  @CBR-SEND-IN-12 @must @refused-with-422
  Scenario Outline: The intake holds a <resource>
    Source: ZorgDomein, "CBR Verwijzing" and "CBR Vragenset", introduction
    Fix: Send the referral, its questions and the patient in one Bundle.

    Then the sent document holds a <resource>

    Examples:
      | resource        |
      | ReferralRequest |
      | Questionnaire   |
      | Patient         |

  @CBR-SEND-IN-13 @must @refused-with-422
  Scenario: The referral is about the patient in the intake
    Source: ZorgDomein, "CBR Verwijzing", subject
    Fix: Let ReferralRequest.subject refer to the Patient's entry.

    Then the referral's subject is in the sent document

  @CBR-SEND-IN-14 @must @refused-with-422
  Scenario: The referral and its questions carry the same CBR identifier
    Source: ZorgDomein, "CBR Verwijzing" and "CBR Vragenset", identifier.value
    Fix: Give both the referral's number as their http://cbr.nl/ identifier.

    Then the resources of the examination carry one CBR identifier
