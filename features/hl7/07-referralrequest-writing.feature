@receiver @serial @STU3
Feature: Writing ReferralRequest
  A client creates a referral, reads it back and updates it. The run creates all that it refers to.

  Source: FHIR, "RESTful API", create and update

  @HL7-RR-20 @must
  Scenario: A ReferralRequest can be created
    Fix: Answer POST [base]/ReferralRequest with 201.

    Given a complete ReferralRequest of base FHIR
    When a client posts it to the server
    Then the status is 201

  @HL7-RR-21 @must
  Scenario: The server says where the new ReferralRequest is
    Fix: Send the header Location: [base]/ReferralRequest/[id], with /_history/[version] if you keep versions.

    Given a complete ReferralRequest of base FHIR
    When a client posts it to the server
    Then the Location header names the new resource

  @HL7-RR-22 @must
  Scenario: A ReferralRequest is read back as it was sent
    Ruling: A server may add to a resource, reorder its lists and rewrite references and times, but loses nothing.
    Fix: Store and return every element of the resource.

    Given a complete ReferralRequest of base FHIR
    When a client has posted it to the server
    Then a read gives back all that was posted

  @HL7-RR-23 @must
  Scenario: The server chooses the id of a new ReferralRequest
    Ruling: FHIR has the server ignore an id in the body of a create. A refusal with 400 is as safe, and passes.
    Fix: Ignore the id in the body of a POST.

    Given a complete ReferralRequest of base FHIR
    When a client posts it with an id of its own choice
    Then the server does not take over that id

  @HL7-RR-24 @must
  Scenario: A ReferralRequest can be updated
    Fix: Answer PUT [base]/ReferralRequest/[id] with 200.

    Given a complete ReferralRequest of base FHIR
    When a client posts it and then puts a changed version
    Then the status is 200

  @HL7-RR-25 @must
  Scenario: An update replaces the ReferralRequest
    The specialty is changed, and the description is removed.

    Fix: Store the body of a PUT in place of the current version, without merging the two.

    Given a complete ReferralRequest of base FHIR
    When a client posts it and then puts a changed version
    Then a read shows the changed version in place of the first

  @HL7-RR-26 @must
  Scenario: An updated ReferralRequest is found by its new specialty, and no longer by the old one
    Source: FHIR, "ReferralRequest", Search Parameters
    Ruling: A search is a "must" only when the CapabilityStatement declares its parameter, and otherwise a "should".
    Fix: Replace the resource's entries in the search index on an update.

    Given a complete ReferralRequest of base FHIR
    When a client changes its specialty and searches by the new and the old one
    Then exactly the referrals that now have that specialty are returned

  @HL7-RR-27 @must
  Scenario: An update of a ReferralRequest is refused when its body has another id
    Fix: Answer 400 when the id in the body of a PUT is not the one in the URL.

    Given a complete ReferralRequest of base FHIR
    When a client posts two, and puts one with the id of the other in its body
    Then the status is a client error

  @HL7-RR-28 @should
  Scenario Outline: A ReferralRequest with <defect> is refused
    Fix: Validate each resource, and answer 400 or 422 when it breaks a rule.

    Given a ReferralRequest of base FHIR that is spoilt by "<defect>"
    When a client posts it to the server
    Then the status is 400 or 422

    Examples:
      | defect                           |
      | no status                        |
      | a status of a later FHIR version |
      | no intent                        |
      | no subject                       |
      | a practitioner as its subject    |
      | an unknown priority              |
      | a requester without an agent     |
      | two kinds of occurrence          |

  @HL7-RR-29 @should
  Scenario: The refusal of a ReferralRequest says what is wrong
    Fix: Send an OperationOutcome with an issue of severity error.

    Given a ReferralRequest of base FHIR that is spoilt by "no status"
    When a client posts it to the server
    Then the refusal is explained in an OperationOutcome
