@source
Feature: The zib-Encounter profile
  Every encounter that the server returns, on every page, follows the profile.

  Source: NCare, "Encounter", profile zib-encounter

  @NC-ENC-P @must
  Scenario Outline: zib-Encounter: <element> <rule>
    Fix: Change the element so that it follows the rule in this row.

    Given the NCare encounters to hold to the profile
    Then "<element>" conforms to profile "zib-Encounter"

    Examples:
      | element                                           | rule                               |
      | Encounter.subject                                 | is present and refers to a Patient |
      | Encounter.period.start                            | is present in a period             |
      | Encounter.location.extension:isSecondary.value[x] | is a boolean                       |

    Examples: The class
      Ruling: OTH is not a code of ActCode, but it is accepted and required as the page gives it.

      | element         | rule       |
      | Encounter.class | is present |

    Examples: Inside properties that NCare ignores
      A server that follows the page never returns these, and the rows are then not applicable.

      | element                                                              | rule                         |
      | Encounter.participant.individual.extension:practitionerRole          | occurs at most once          |
      | Encounter.participant.individual.extension:practitionerRole.value[x] | refers to a PractitionerRole |

  @NC-ENC-W @should
  Scenario Outline: zib-Encounter: <element> <rule>
    A server that follows the page never returns hospitalization, and the rows are then not applicable.

    Given the NCare encounters to hold to the profile
    Then "<element>" follows profile "zib-Encounter"

    Examples:
      | element                                        | rule                             |
      | Encounter.hospitalization.admitSource          | is from the list of origins      |
      | Encounter.hospitalization.dischargeDisposition | is from the list of destinations |

  @NC-ENC-B @must
  Scenario: zib-Encounter: everything else is valid FHIR
    Source: FHIR STU3, "Encounter"
    Fix: Correct the element that the finding names; "xis-conformance validate" checks a saved encounter.

    Given the NCare encounters to hold to the profile
    Then everything else conforms to profile "zib-Encounter"
